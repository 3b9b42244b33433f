// What an editor offers for a placeholder.
import { getAt, isObject, type Json, type JsonObject, type Path, textOf } from "@/lib/base/json";
import { type Component, componentsIn, isComponent } from "../component";
import { inputsSchemaOf } from "../inputs";
import { forEachAgent } from "../kinds/agents/for-each";
import { stepAgent } from "../kinds/agents/step";
import { postgresTool, sqlFileTool } from "../kinds/tools/sql";
import { findKind } from "../registry";
import { dereference, withoutNull } from "../schema/json-schema";
import { forEachHiding, type KnownNames, knownNames, outputSchemaOf } from "./places";

export interface Completion {
  name: string;
  detail: string;
}

/** A schema, and the one in which its references are looked up. */
interface Described {
  schema: Json | undefined;
  root: JsonObject;
}

const MOST_LEVELS = 3;
const MOST_FIELDS = 200;
const PLAIN_NAME = /^[\p{L}_][\p{L}\p{N}_-]*$/u;

/** How a template writes one part of a name after another. */
export function accessorOf(key: string): string {
  return PLAIN_NAME.test(key) ? `.${key}` : `[${JSON.stringify(key)}]`;
}

function resolved({ schema, root }: Described): JsonObject {
  return isObject(schema) ? dereference(withoutNull(dereference(schema, root)), root) : {};
}

/** The fields of an object, outer ones first. */
function fieldsBelow(name: string, described: Described | undefined, fallback: string): Completion[] {
  if (!described) return [];
  const found: Completion[] = [];
  const waiting = [{ name, schema: described.schema, level: 1 }];
  for (const parent of waiting) {
    const { properties } = resolved({ ...described, schema: parent.schema });
    for (const [key, schema] of Object.entries(isObject(properties) ? properties : {})) {
      if (found.length === MOST_FIELDS) return found;
      const field = parent.name + accessorOf(key);
      found.push({ name: field, detail: textOf(getAt(schema, ["description"])) || fallback });
      if (parent.level < MOST_LEVELS) waiting.push({ name: field, schema, level: parent.level + 1 });
    }
  }
  return found;
}

/** The names of a query's columns, as far as its outermost SELECT spells them out. */
function columnsOf(query: string): string[] {
  let depth = 0;
  const outermost = query.replace(/'[^']*'|[()]|[^'()]+/g, (piece) => {
    depth += Number(piece === "(") - Number(piece === ")");
    return piece === ")" || piece.startsWith("'") ? (depth ? "" : "?") : depth ? "" : piece;
  });
  const list = outermost.split(/\bselect\b/i)[1]?.split(/\bfrom\b/i)[0] ?? "";
  return list.split(",").flatMap((column) => {
    const last = column.trim().split(/[\s.]/).at(-1) ?? "";
    return /^["`]?([\p{L}_][\p{L}\p{N}_]*)["`]?$/u.exec(last)?.[1] ?? [];
  });
}

function messageOf(agent: Component): Described | undefined {
  const isQuery =
    findKind(agent.provider) === stepAgent &&
    componentsIn(agent.config.tool).some(({ provider }) =>
      [sqlFileTool, postgresTool].some((kind) => kind === findKind(provider)),
    );
  const columns = isQuery ? columnsOf(textOf(getAt(agent.config, ["arguments", "query"])) ?? "") : [];
  const root = columns.length
    ? { items: { properties: Object.fromEntries(columns.map((column) => [column, { description: "A column" }])) } }
    : outputSchemaOf(agent);
  return root && { schema: root, root };
}

/** What is known of an item of the nearest for-each around `path`, from the one placeholder that gives its list. */
function itemAt(root: Component, path: Path, { inputs, agents }: KnownNames): Described | undefined {
  const loop = path
    .map((key, index) => ["member", "task"].includes(String(key)) && getAt(root, path.slice(0, index - 1)))
    .findLast((owner) => isComponent(owner) && findKind(owner.provider) === forEachAgent);
  const [, source, name = "", rest = ""] =
    /^\{\{\s*(inputs|agents)\.([^\s.}]+)([^\s}]*)\s*\}\}$/.exec(textOf(getAt(loop, ["config", "items"])) ?? "") ?? [];
  const agent = agents.get(name);
  const start =
    source === "inputs" ? { schema: inputs[name], root: inputsSchemaOf(root) ?? {} } : agent && messageOf(agent);
  const steps = [...rest.split(".").flatMap((key) => (key ? [["properties", key]] : [])), ["items"]];
  return start && steps.reduce<Described>((at, step) => ({ root: at.root, schema: getAt(resolved(at), step) }), start);
}

/** `path` leads from the root to the template's field. The most particular values come first. */
export function completionsAt(root: Component, path: Path): Completion[] {
  const known = knownNames(root, path);
  return [
    ...(known.hasItem
      ? [{ name: "item", detail: "The item" }, ...fieldsBelow("item", itemAt(root, path, known), "A field of the item")]
      : []),
    ...fieldsBelow("inputs", { schema: { properties: known.inputs }, root: inputsSchemaOf(root) ?? {} }, "An input"),
    { name: "task", detail: "The run's task" },
    { name: "run.time", detail: "When the run began" },
    ...[...known.agents].flatMap(([key, agent]) => {
      if (forEachHiding(root, key, path)) return [];
      const name = `agents${accessorOf(key)}`;
      return [{ name, detail: "Its last message" }, ...fieldsBelow(name, messageOf(agent), "A field of its answer")];
    }),
  ];
}
