import { TeamwrightError } from "@/lib/base/errors";
import type { JsonObject } from "@/lib/base/json";
import type { ConfigOf } from "@/lib/config/kind";
import type { structuredOutput } from "@/lib/config/kinds/agents/output-formats";
import type { ModelInfo } from "@/lib/config/kinds/models/model-info";
import { outputSchema, strictSchema } from "@/lib/config/schema/output-schema";
import type { StructuredMessage } from "@/lib/protocol/messages";
import { type StructuredContent, structuredContent } from "@/lib/protocol/structured-content";
import type { ResponseFormat } from "../effects";
import { readObject } from "../schema/read-object";

/** How an agent with structured output asks for its reply and reads it. */
export class StructuredReply {
  readonly responseFormat: ResponseFormat | undefined;
  /** For a model that cannot be held to a schema, and is told it in words. */
  readonly instruction: string | undefined;
  readonly formatString: string | null;
  readonly type: StructuredMessage["type"];
  private readonly schema: JsonObject;

  constructor(config: ConfigOf<typeof structuredOutput>, model: ModelInfo) {
    const name = config.content_model_name || "GeneratedContentModel";
    this.type = `StructuredMessage[${name}]`;
    this.formatString = config.format_string ?? null;
    this.schema = outputSchema(config.json_schema, name);
    const schema = strictSchema(this.schema);
    if (model.structured_output) {
      this.responseFormat = { type: "json_schema", name, schema };
    } else {
      this.responseFormat = model.json_output ? { type: "json_object" } : undefined;
      this.instruction = `Answer with one JSON object and nothing else. It must fit this schema: ${JSON.stringify(schema)}`;
    }
  }

  read(text: string, agent: string): StructuredContent {
    const read = readObject(text, this.schema, { absent: "null" });
    if ("value" in read) return read.exact ? structuredContent(read.exact) : { content: read.value };
    const cause = "problems" in read ? read.problems.join(" ") : read.unreadable;
    throw new TeamwrightError(
      "model_failed",
      `The reply of ${agent} does not fit its output format (${cause.replace(/\.$/, "")}); use a model that supports structured output, or loosen the schema.`,
    );
  }
}
