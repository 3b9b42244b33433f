// The size of a request as AutoGen's clients estimate it, so that a token limit drops the same messages.
import { isObject, type Json, type JsonObject, textOf } from "@/lib/base/json";
import { pythonJson, pythonStr } from "@/lib/base/python-text";
import type { Component } from "@/lib/config/component";
import { replayModel } from "@/lib/config/kinds/models";
import { innermostClient } from "@/lib/config/kinds/models/model-info";
import { isKind } from "@/lib/config/registry";
import { schemasIn } from "@/lib/config/schema/json-schema";
import type { Image, LlmMessage } from "@/lib/protocol/messages";
import { tokenCounterFor } from "@/lib/tokens/count-tokens";

type Count = (text: string) => number;

export interface TokenMeter {
  /** What a request costs before its messages. */
  overhead(tools: JsonObject[]): number;
  message(message: LlmMessage): number;
}

export function sum(numbers: number[]): number {
  return numbers.reduce((total, number) => total + number, 0);
}

/** AutoGen keeps every image as a PNG. Another format counts as a square of 1,024 pixels. */
function sizeOf({ data }: Image): [width: number, height: number] {
  const header = /^iVBORw0KGgo[A-Za-z\d+/]{21}/.exec(data)?.[0];
  if (!header) return [1024, 1024];
  const bytes = new DataView(Uint8Array.from(atob(header), (byte) => byte.charCodeAt(0)).buffer);
  return [bytes.getUint32(16), bytes.getUint32(20)];
}

/** OpenAI shrinks an image to 2,048 pixels on its long side and 768 on its short one, and charges by the tile. */
function imageTokens(image: Image): number {
  const shrink = (sides: number[], side: number, most: number): number[] =>
    side > most ? sides.map((length) => Math.floor((length * most) / side)) : sides;
  const size = sizeOf(image);
  const fitted = shrink(size, Math.max(...size), 2048);
  const tiles = shrink(fitted, Math.min(...fitted), 768).map((length) => Math.ceil(length / 512));
  return 85 + 170 * tiles.reduce((across, down) => across * down);
}

function messageTokens(message: LlmMessage, config: JsonObject, count: Count): number {
  switch (message.type) {
    case "SystemMessage":
      return count("system") + count(message.content);
    case "UserMessage": {
      const prefix = config.add_name_prefixes === true ? `${message.source} said:\n` : "";
      const speaker = count("user") + (config.include_name_in_message === false ? 0 : count(message.source) + 1);
      if (typeof message.content === "string") return speaker + count(prefix + message.content);
      const parts = message.content.map((part, index) =>
        typeof part === "string"
          ? count(pythonJson({ type: "text", text: index ? part : prefix + part }))
          : imageTokens(part),
      );
      return speaker + sum(parts);
    }
    case "AssistantMessage": {
      if (typeof message.content === "string") return count("assistant") + count(message.content);
      const calls = message.content.map(({ id, name, arguments: args }) => ({
        id,
        function: { arguments: args, name },
        type: "function",
      }));
      return count("assistant") + count(pythonJson(calls)) + count(message.thought ?? "");
    }
    case "FunctionExecutionResultMessage":
      return sum(message.content.map((result) => count("tool") + count(result.call_id) + count(result.content)));
  }
}

function keywordTokens(keyword: string, value: Json, count: Count): number {
  const choices = (items: (Json | undefined)[]): number => sum(items.map((item) => 3 + count(pythonStr(item)))) - 3;
  if (keyword === "anyOf") return choices(schemasIn(value).map(({ type }) => type));
  if (keyword === "enum") return choices([value].flat());
  if (keyword === "default") return 2 + count(pythonJson(value));
  return ["type", "description", "title"].includes(keyword) ? 2 + count(pythonStr(value)) : 0;
}

function toolTokens({ name, description, parameters }: JsonObject, count: Count): number {
  const heading = count(textOf(name) ?? "") + count(textOf(description) ?? "") - 2;
  if (!isObject(parameters) || !isObject(parameters.properties)) return heading;
  const properties = Object.entries(parameters.properties).map(([key, property]) => {
    const keywords = Object.entries(isObject(property) ? property : {});
    return count(key) + sum(keywords.map(([keyword, value]) => keywordTokens(keyword, value ?? null, count)));
  });
  return heading + sum(properties) + (properties.length ? 11 : 9);
}

const wordMeter: TokenMeter = {
  overhead: () => 0,
  message: ({ content }) => (typeof content === "string" ? (content.match(/\S+/g)?.length ?? 0) : 0),
};

/**
 * A scripted model counts words, and a cache counts as the model inside it. Any other counts as OpenAI's do. A size
 * above `limit` is not exact.
 */
export function tokenMeterOf(outer: Component, limit?: number): TokenMeter {
  const client = innermostClient(outer);
  const { config } = client;
  if (isKind(client, replayModel)) return wordMeter;
  const count = tokenCounterFor(textOf(config.model) ?? "", limit);
  return {
    overhead: (tools) => 3 + sum(tools.map((tool) => toolTokens(tool, count))) + (tools.length ? 12 : 0),
    message: (message) => 3 + messageTokens(message, config, count),
  };
}
