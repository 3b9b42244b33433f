// Reads cells of AutoGen Studio's database, any of which may be missing or damaged.
import { createHash } from "node:crypto";
import type { Json } from "@/lib/base/json";
import { parseJson } from "@/lib/base/json";

export function jsonIn(cell: unknown): Json | undefined {
  return parseJson(String(cell));
}

export function textIn(cell: unknown): string | undefined {
  return (typeof cell === "string" && cell.trim()) || undefined;
}

/** It writes local time with no zone. */
export function timeIn(cell: unknown): number | undefined {
  return Date.parse(String(cell).replace(" ", "T")) || undefined;
}

/** Names a row by what does not change in it. Ids alone would clash between two databases. */
export function originKey(...parts: unknown[]): string {
  return createHash("sha256").update(JSON.stringify(parts)).digest("base64url");
}
