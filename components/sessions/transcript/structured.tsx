// biome-ignore-all lint/suspicious/noArrayIndexKey: a message never changes
import type { ReactNode } from "react";
import { getAt, isObject, type Json, type JsonObject } from "@/lib/base/json";

/** Beyond this, the indents would leave no room for the values. */
const MOST_DEPTH = 4;
const MOST_COLUMNS = 6;

function isFlat(value: Json | undefined): value is JsonObject {
  return isObject(value) && Object.values(value).every((field) => typeof field !== "object" || field === null);
}

function Table({ rows, columns }: { rows: Json[]; columns: string[] }): ReactNode {
  return (
    <table className="text-left align-top [&_:is(td,th)]:pr-5 [&_td]:border-t [&_td]:py-0.5">
      <thead>
        <tr>
          {columns.map((column) => (
            <th key={column} className="font-normal text-muted">
              {column}
            </th>
          ))}
        </tr>
      </thead>
      <tbody>
        {rows.map((row, index) => (
          <tr key={index}>
            {columns.map((column) => (
              <td key={column}>
                <Structured value={getAt(row, [column])} />
              </td>
            ))}
          </tr>
        ))}
      </tbody>
    </table>
  );
}

function List({ items, depth }: { items: Json[]; depth: number }): ReactNode {
  const columns = items.every(isFlat) ? [...new Set(items.flatMap((item) => Object.keys(item)))] : [];
  if (columns.length && columns.length <= MOST_COLUMNS) return <Table rows={items} columns={columns} />;
  return (
    <ol className="list-decimal pl-6 marker:text-muted">
      {items.map((item, index) => (
        <li key={index}>
          <Structured value={item} depth={depth} />
        </li>
      ))}
    </ol>
  );
}

/** Structured output: fields by name, and a list of records as a table. */
export function Structured({ value, depth = 0 }: { value: Json | undefined; depth?: number }): ReactNode {
  if (typeof value === "string") return <span className="whitespace-pre-wrap wrap-anywhere">{value}</span>;
  if (typeof value !== "object" || !value || !Object.keys(value).length || depth > MOST_DEPTH)
    return <span className="font-mono text-sm">{JSON.stringify(value)}</span>;
  if (Array.isArray(value)) return <List items={value} depth={depth + 1} />;
  return (
    <dl className="grid grid-cols-[auto_1fr] gap-x-5 gap-y-1">
      {Object.entries(value).map(([name, field]) => (
        <div key={name} className="contents">
          <dt className="max-w-40 text-muted wrap-break-word">{name}</dt>
          <dd className="min-w-24">
            <Structured value={field} depth={depth + 1} />
          </dd>
        </div>
      ))}
    </dl>
  );
}
