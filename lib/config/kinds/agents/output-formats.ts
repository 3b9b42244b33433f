import { z } from "zod";
import { getAt, isObject, textOf } from "@/lib/base/json";
import { jsonObjectSchema } from "@/lib/base/json/object-schema";
import { formatFields } from "@/lib/base/python-format";
import { defineKind, type Kind } from "../../kind";
import { brokenReferences } from "../../schema/json-schema";
import { outputSchema } from "../../schema/output-schema";

export const structuredOutput = defineKind({
  provider: "autogen_agentchat.messages.StructuredMessageFactory",
  type: "structured_message",
  label: "Structured output",
  help: "The agent answers with JSON, which is checked against a schema.",
  icon: "braces",
  schema: z.object({
    content_model_name: z.string().default("Answer").meta({ title: "Name", alwaysExported: true }),
    json_schema: jsonObjectSchema.meta({ title: "Fields", widget: "schema" }),
    format_string: z.string().optional().meta({
      title: "As text",
      description: "How the answer reads to stop conditions and graph edges, with {field} for each value.",
      group: "Advanced",
    }),
  }),
  starter: {
    content_model_name: "Answer",
    json_schema: { type: "object", properties: { answer: { type: "string" } }, required: ["answer"] },
  },
  summary: (config) => textOf(config.content_model_name),
  check({ json_schema, content_model_name, format_string = "" }, report) {
    for (const problem of brokenReferences(json_schema)) report.error(["json_schema"], problem);
    const { properties } = outputSchema(json_schema, content_model_name);
    if (!isObject(properties) || !Object.keys(properties).length) {
      report.error(["json_schema"], 'The schema has no fields; list them under "properties".');
    }
    for (const field of formatFields(format_string)) {
      if (getAt(properties, [field])) continue;
      report.warning(["format_string"], `The text uses {${field}}, which is not a field; add it to the schema.`);
    }
  },
});

export const kinds: Kind[] = [structuredOutput];
