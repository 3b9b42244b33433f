import type { Node } from "@babel/types";
import type { Json, JsonObject } from "@/lib/base/json";
import { spendSteps } from "@/lib/base/step-limit";
import { BOUNDS } from "../schema/json-schema";

export interface DocComment {
  text: string;
  tags: { name: string; text: string }[];
}

const TEXT_KEYWORDS = ["pattern", "format"];

/** The JSDoc comment in front of a node. */
export function docOf(node: Node): DocComment {
  const comment = node.leadingComments?.findLast(({ type, value }) => type === "CommentBlock" && value.startsWith("*"));
  spendSteps(comment?.value.length ?? 0);
  const lines = (comment?.value ?? "").split("\n").map((line) => line.trim().replace(/^\*+ ?/, ""));
  const [text = "", ...tags] = lines.join("\n").split(/(?<!\S)@(?=[a-zA-Z]+(?:\s|$))/);
  return {
    text: text.trim(),
    tags: tags.map((tag) => ({ name: tag.split(/\s/, 1).join(""), text: tag.replace(/^\S+/, "").trim() })),
  };
}

/** What each `@param name text` says, by the last part of its name. */
export function parameterDocs({ tags }: DocComment): Map<string, string> {
  const matches = tags
    .filter(({ name }) => name === "param")
    .map(({ text }) => /^(?:\{.{0,500}?\}\s*)?\[?([\w$.]+)(?![\w$.])\S*\s+(?:- )?(.+)/s.exec(text) ?? []);
  return new Map(matches.map(([, name = "", text = ""]) => [name.slice(name.lastIndexOf(".") + 1), text]));
}

function readValue(text: string): Json {
  try {
    return JSON.parse(text);
  } catch {
    return text.replace(/^(['`])(.*)\1$/s, "$2");
  }
}

/** `schema` with a comment's description and with what tags such as `@minimum 1` and `@integer` add. */
export function documented(schema: JsonObject, { text, tags }: DocComment): JsonObject {
  const keywords = tags.flatMap(({ name, text: value }): [string, Json][] => {
    if (name === "integer") return schema.type === "number" ? [["type", "integer"]] : [];
    if (name === "default") return [[name, readValue(value)]];
    if (TEXT_KEYWORDS.includes(name)) return [[name, value]];
    return BOUNDS.includes(name) && value && Number.isFinite(Number(value)) ? [[name, Number(value)]] : [];
  });
  return { ...schema, ...Object.fromEntries(keywords), ...(text && { description: text }) };
}
