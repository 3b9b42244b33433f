import { z } from "zod";
import type { Path } from "../json";
import type { Reporter } from "../kind";

const IDENTIFIER = /^[\p{XID_Start}_]\p{XID_Continue}*$/u;

/** The nearest name that Python takes. */
export function toIdentifier(text: string): string {
  const name = text.trim().replace(/\P{XID_Continue}+/gu, "_");
  return IDENTIFIER.test(name) ? name : `agent_${name}`.replace(/_$/, "");
}

export const identifierSchema = z.string().regex(IDENTIFIER, {
  error: ({ input }) => `takes only letters, digits and underscores; try ${toIdentifier(String(input))}`,
});

export const agentNameSchema = identifierSchema.meta({ title: "Name" });

export function reportDuplicates(named: { name: string; path: Path }[], plural: string, report: Reporter): void {
  const seen = new Set<string>();
  for (const { name, path } of named) {
    if (seen.has(name)) report.error(path, `Two ${plural} are named “${name}”; rename one.`);
    seen.add(name);
  }
}
