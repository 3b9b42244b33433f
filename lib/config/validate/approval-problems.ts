import { distance } from "fastest-levenshtein";
import { getAt, type Path } from "@/lib/base/json";
import { type Component, extensionOf } from "../component";

/** An "ask first" mark that is nearly right is an error, because ignoring it would let the tool run unasked. */
export function approvalProblems(component: Component): [path: Path, message: string][] {
  const remedy = 'write "teamwright": {"approval": true} beside "config"';
  const misplaced = getAt(component, ["config", "teamwright", "approval"]) !== undefined;
  const malformed = Object.entries(extensionOf(component)).filter(([name, value]) =>
    name === "approval" ? value !== null && typeof value !== "boolean" : distance(name.toLowerCase(), "approval") <= 2,
  );
  return [...(misplaced ? [["config", "teamwright"]] : []), ...malformed.map(([name]) => ["teamwright", name])].map(
    (path) => [path, `This does not mark the tool as “ask first”; ${remedy}.`],
  );
}
