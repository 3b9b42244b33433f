import { z } from "zod";
import { getAt, type Path, textOf } from "@/lib/base/json";
import type { Component } from "../component";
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

/** In any script and of any length: a name is fitted to the provider as it is sent. */
export const toolNameSchema = z
  .string()
  .regex(/^[\p{XID_Continue}.-]+$/u, "takes only letters, digits, underscores, dots and hyphens; remove the rest");

/**
 * The name as AutoGen cleans it in a model's reply. The first release knew an MCP tool only by this name, so stored runs
 * and configs may still use it.
 */
export function withUnderscores(name: string): string {
  return name.replace(/[^\w-]/g, "_").slice(0, 64);
}

export const TOOL_DESCRIPTION = {
  title: "What it does",
  description: "The model reads this to decide when to call it.",
  widget: "prose",
} as const;

export function toolDescriptionSchema(fallback: string) {
  return z.string().default(fallback).meta(TOOL_DESCRIPTION);
}

export interface Named {
  name: string;
  path: Path;
}

/** The names that these tools are written with. An agent that works as a tool gives it its own. */
export function namedTools(tools: Component[]): Named[] {
  return tools.flatMap((tool, index) => {
    const path = tool.config.agent ? ["config", "agent", "config", "name"] : ["config", "name"];
    const name = textOf(getAt(tool, path));
    return name ? [{ name, path: ["tools", index, ...path] }] : [];
  });
}

export function reportDuplicates(named: Named[], plural: string, report: Reporter): void {
  const seen = new Set<string>();
  for (const { name, path } of named) {
    if (seen.has(name)) report.error(path, `Two ${plural} are named “${name}”; rename one.`);
    seen.add(name);
  }
}
