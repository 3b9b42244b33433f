import { z } from "zod";
import { textOf } from "@/lib/base/json";
import { grantConsentItems } from "../../grants";
import { defineKind, type Kind } from "../../kind";
import { signatureOf } from "../../typescript/signature";
import { SourceProblem } from "../../typescript/syntax";
import { toolNameSchema } from "../names";

const STARTER = `/** Counts the words in a text. */
export default function countWords(input: {
  /** The text to count. */
  text: string;
}) {
  return input.text.split(/\\s+/).filter(Boolean).length;
}
`;

export const typeScriptTool = defineKind({
  provider: "teamwright.tools.TypeScriptFunction",
  type: "tool",
  label: "TypeScript function",
  help: "Your own code, run in a sandbox. The model fills in the input that the function declares.",
  icon: "braces",
  schema: z.object({
    name: toolNameSchema.optional().meta({ title: "Name", placeholder: "The function's name" }),
    description: z.string().optional().meta({
      title: "What it does",
      placeholder: "The comment above the function",
      description: "The model reads this to decide when to call it.",
      widget: "prose",
    }),
    source_code: z.string().meta({ title: "Code", widget: "code", language: "typescript" }),
    timeout: z.number().positive().default(30).meta({ title: "Timeout", description: "In seconds.", group: "Limits" }),
    memory_mb: z.int().min(1).max(1024).default(64).meta({ title: "Memory", description: "In MB.", group: "Limits" }),
  }),
  starter: { source_code: STARTER },
  summary: ({ name, source_code }) =>
    textOf(name) ?? /^export (?:default )?(?:async )?function (\w+)/m.exec(textOf(source_code) ?? "")?.[1],
  check({ name, source_code }, report) {
    try {
      const { functionName } = signatureOf(source_code, name);
      if (toolNameSchema.safeParse(name ?? functionName).success) return;
      report.error(["name"], "The function has no name that a model can call; give the tool one.");
    } catch (error) {
      if (!(error instanceof SourceProblem)) throw error;
      report.error(["source_code"], error.message);
    }
  },
  sandboxed: true,
  harmless: () => true,
  consentItems: (_config, component) => grantConsentItems(component),
  toolSchema(config) {
    const { functionName = "", description, parameters } = signatureOf(config.source_code, config.name);
    return { name: config.name ?? functionName, description: config.description || description, parameters };
  },
});

export const kinds: Kind[] = [typeScriptTool];
