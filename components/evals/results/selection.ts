// What is chosen in a result. It is kept in the address, so that a reload, Back and a shared link show the same try.
import { ROW_FILTERS, type RowFilter } from "@/lib/config/evals/evaluation";

export interface Selection {
  filter: RowFilter;
  case?: number | undefined;
  /** Where the case stood in the table, to scroll there before its row has been read. */
  row?: number | undefined;
  version?: number | undefined;
  repeat?: number | undefined;
}

export function selectionIn(params: URLSearchParams): Selection {
  function numberAt(name: string): number | undefined {
    const text = params.get(name) ?? "";
    return /^\d{1,6}$/.test(text) ? Number(text) : undefined;
  }
  return {
    filter: ROW_FILTERS.find((filter) => filter === params.get("filter")) ?? "all",
    case: numberAt("case"),
    row: numberAt("row"),
    version: numberAt("version"),
    repeat: numberAt("repeat"),
  };
}

export function queryOf(selection: Selection): string {
  const entries = Object.entries(selection).flatMap(([name, value]) =>
    value === undefined ? [] : [[name, `${value}`]],
  );
  return `?${new URLSearchParams(entries)}`;
}
