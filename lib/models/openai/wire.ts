// What the requests of Chat Completions and of Responses share.
import { isObject, type JsonObject, omit } from "@/lib/base/json";
import type { ModelInfo } from "@/lib/config/kinds/models/model-info";
import type { ChatCompletionsConfig } from "@/lib/config/kinds/models/openai";
import type { ModelRequest, ResponseFormat } from "@/lib/engine/effects";
import type { Image, LlmMessage } from "@/lib/protocol/messages";
import type { Habits } from "../habits/habits";
import { withFormatInText } from "../request/conversation";
import { hasDictionary } from "../request/dictionary";
import { mediaTypeOf } from "../request/image";

/** All that decides the shape of a request. */
export interface RequestSettings {
  config: ChatCompletionsConfig;
  info: ModelInfo;
  habits: Habits;
  /** The id of this provider. */
  origin: string;
}

export function dataUrlOf(image: Image): string {
  return `data:${mediaTypeOf(image)};base64,${image.data}`;
}

/** Python's config has a `json_schema` key even for the types that must not send one. */
function configuredFormat({ config }: RequestSettings): JsonObject | undefined {
  const format = config.response_format;
  return format && !format.json_schema ? omit(format, "json_schema") : format;
}

function fromWireFormat({ type, json_schema }: JsonObject = {}): ResponseFormat | undefined {
  if (isObject(json_schema) && isObject(json_schema.schema)) {
    return { type: "json_schema", name: String(json_schema.name), schema: json_schema.schema };
  }
  return type === "json_object" ? { type } : undefined;
}

function toWireFormat(format: ResponseFormat, habits: Habits): JsonObject {
  if (format.type === "json_object") return format;
  const { type, name, schema } = format;
  return { type, json_schema: { name, schema, strict: !(habits.has("open_format") && hasDictionary(schema)) } };
}

/** The output format in the shape of Chat Completions, or else the messages that ask for it in words. */
export function messagesAndFormat(
  { messages, responseFormat }: ModelRequest,
  wire: RequestSettings,
): { messages: LlmMessage[]; format?: JsonObject | undefined } {
  if (!wire.habits.has("format_in_text")) {
    return { messages, format: responseFormat ? toWireFormat(responseFormat, wire.habits) : configuredFormat(wire) };
  }
  const format = responseFormat ?? fromWireFormat(configuredFormat(wire));
  return { messages: format ? withFormatInText(messages, format) : messages };
}
