// Which tools may act on the world. A protected run does not call those.
import type { Component } from "./component";
import { grantsOf } from "./grants";
import { findKind } from "./registry";
import { configOf } from "./resolve";

/** True unless the tool's kind says that it cannot, and nothing that it was granted lets it. */
export function mayActOnWorld(tool: Component): boolean {
  const kind = findKind(tool.provider);
  if (!kind?.harmless?.(configOf(kind, tool))) return true;
  const { network, folder, writable } = grantsOf(tool);
  return kind.sandboxed === true && (network || (folder !== undefined && writable));
}
