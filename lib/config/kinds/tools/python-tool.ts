import { z } from "zod";
import type { JsonObject } from "@/lib/base/json";
import { textOf } from "@/lib/base/json";
import { type Component, extensionOf } from "../../component";
import { grantConsentItems } from "../../grants";
import { type ConfigOf, defineKind } from "../../kind";
import { syntaxProblemIn } from "../../parse/python-syntax";
import { toolNameSchema } from "../names";

const DEFAULT_TIMEOUT_SECONDS = 30;
const TOP_LEVEL_FUNCTION = /^(?:async +)?def +([\p{XID_Start}_]\p{XID_Continue}*)/gmu;

const aliasSchema = z.object({ name: z.string(), alias: z.string() }).meta({ title: "Under another name" });
const nameOrAliasSchema = z.union([z.string().meta({ title: "Name" }), aliasSchema]);
const importSchema = z.union([
  z.string().meta({ title: "A module" }),
  aliasSchema,
  z.object({ module: z.string(), imports: z.array(nameOrAliasSchema) }).meta({ title: "Names from a module" }),
]);

export function topLevelFunctions(source: string): string[] {
  return [...new Set([...source.matchAll(TOP_LEVEL_FUNCTION)].map(([, name = ""]) => name))];
}

/** AutoGen calls whatever follows the first “def ” in the text. */
export function autogenEntry(source: string): string | undefined {
  return source.split("def ")[1]?.split("(")[0];
}

function nameOf({ name, source_code }: JsonObject): string | undefined {
  return textOf(name) ?? /def +(\w+)/.exec(textOf(source_code) ?? "")?.[1];
}

export const pythonTool = defineKind({
  provider: "autogen_core.tools.FunctionTool",
  type: "tool",
  label: "Python function",
  help: "A Python function that the model can call, run in a sandbox.",
  icon: "code",
  schema: z.object({
    name: toolNameSchema.optional().meta({ title: "Name", description: "Without one, the function's name is used." }),
    description: z.string().default("").meta({
      title: "What it does",
      description: "The model reads this, and not the docstring, to decide when to call it.",
      widget: "prose",
    }),
    source_code: z.string().meta({
      title: "Code",
      description: "Give each parameter a type. Annotated[str, “…”] describes one to the model.",
      widget: "code",
      language: "python",
    }),
    global_imports: z.array(importSchema).default([]).meta({
      title: "Imports",
      description: "Run before the code. An import in the code itself works too.",
      group: "Advanced",
    }),
    has_cancellation_support: z.boolean().default(false).meta({ widget: "hidden" }),
  }),
  starter: {
    name: "count_words",
    description: "Counts the words in a text.",
    source_code: "def count_words(text: str) -> int:\n    return len(text.split())\n",
    global_imports: [],
    has_cancellation_support: false,
  },
  summary: nameOf,
  check({ name, source_code }, report) {
    const problem = syntaxProblemIn(source_code);
    if (problem) report.warning(["source_code"], problem.message);
    if (!/\bdef\s/.test(source_code)) {
      report.error(["source_code"], "The code defines no function; add one with def.");
    } else if (name && topLevelFunctions(source_code).includes(name) && autogenEntry(source_code) !== name) {
      report.warning(
        ["source_code"],
        `This runs ${name}, but Python AutoGen would take the first function in the code; move ${name} to the top if you export the team.`,
      );
    }
  },
  fillForExport: (config) => ({
    name: nameOf(config),
    description: "",
    global_imports: [],
    has_cancellation_support: false,
  }),
  sandboxed: true,
  harmless: () => true,
  consentItems: (_config, component) => grantConsentItems(component),
});

/** `global_imports` as Python. */
export function importStatements({ global_imports }: ConfigOf<typeof pythonTool>): string[] {
  const written = (item: z.output<typeof nameOrAliasSchema>): string =>
    typeof item === "string" ? item : `${item.name} as ${item.alias}`;
  return global_imports.map((item) => {
    if (typeof item !== "string" && "module" in item) {
      return `from ${item.module} import ${item.imports.map(written).join(", ")}`;
    }
    // People also write a whole statement here.
    return typeof item === "string" && /^(import|from)\s/.test(item) ? item : `import ${written(item)}`;
  });
}

/** Seconds for one call: the envelope's `teamwright.timeout`. */
export function timeoutOf(component: Component): number {
  const { timeout } = extensionOf(component);
  return typeof timeout === "number" && timeout > 0 ? timeout : DEFAULT_TIMEOUT_SECONDS;
}
