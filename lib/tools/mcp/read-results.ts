// Servers send nulls, leave fields out and invent types, and the SDK refuses a whole answer for one such flaw. Each
// function here turns what a server sent into the nearest result that the protocol allows.

import { isDeepStrictEqual } from "node:util";
import { isSpecType } from "@modelcontextprotocol/client";
import { getAt, isObject, type Json, type JsonObject, omit, parseJson, textOf } from "@/lib/base/json";
import { type ExactJson, isExactObject, parseExact, stringifyExact } from "@/lib/base/json/exact";
import { isWithinJsonLimits } from "@/lib/base/json/limits";

/** Keywords whose values are data, in which a null means something. */
const HOLDS_DATA = ["default", "const", "enum", "examples"];
/** Keywords whose values are schemas by name. */
const HOLDS_SCHEMAS = ["properties", "patternProperties", "$defs", "definitions"];
/** The keys under which server libraries wrap a tool's plain return value. */
const WRAPPERS = ["result", "content"];

function mapValues(object: JsonObject, change: (value: Json, key: string) => Json): JsonObject {
  return Object.fromEntries(Object.entries(object).map(([key, value]) => [key, change(value ?? null, key)]));
}

export function withoutNulls(value: Json | undefined): JsonObject {
  return isObject(value) ? Object.fromEntries(Object.entries(value).filter(([, item]) => item !== null)) : {};
}

function readSchema(schema: Json): Json {
  if (Array.isArray(schema)) return schema.map(readSchema);
  if (!isObject(schema)) return schema;
  const isMeant = ([key, value]: [string, Json | undefined]): boolean =>
    key === "required" ? Array.isArray(value) : value !== null || key === "default" || key === "const";
  return mapValues(Object.fromEntries(Object.entries(schema).filter(isMeant)), (value, key) => {
    if (HOLDS_DATA.includes(key)) return value;
    if (!HOLDS_SCHEMAS.includes(key)) return readSchema(value);
    return mapValues(isObject(value) ? value : {}, (part) => (part === null || part === true ? {} : readSchema(part)));
  });
}

function readTool(tool: Json): JsonObject[] {
  const { name, description, inputSchema } = withoutNulls(tool);
  if (typeof name !== "string" || !name) return [];
  const schema =
    typeof inputSchema === "string" && isWithinJsonLimits(inputSchema) ? parseJson(inputSchema) : inputSchema;
  const read = readSchema(isObject(schema) ? schema : {}) as JsonObject;
  return [{ name, description: textOf(description) ?? "", inputSchema: { ...read, type: "object" } }];
}

/** `nameless` counts the entries that cannot be called. */
export function readListing(result: JsonObject): JsonObject {
  const listed = Array.isArray(result.tools) ? result.tools : [];
  const tools = listed.flatMap(readTool);
  const nextCursor = typeof result.nextCursor === "string" ? result.nextCursor : undefined;
  return { tools, nextCursor, nameless: listed.length - tools.length, ttlMs: 0, cacheScope: "private" };
}

/** The answer to `initialize` or `server/discover`. A server that announces nothing at all may still have tools. */
export function readHandshakeResult({ protocolVersion, supportedVersions, capabilities }: JsonObject): JsonObject {
  const announced = Object.keys(isObject(capabilities) ? capabilities : {});
  return {
    protocolVersion,
    supportedVersions,
    capabilities: announced.includes("tools") || !announced.length ? { tools: {} } : {},
    serverInfo: { name: "", version: "" },
  };
}

function textBlock(text: string): JsonObject {
  return { type: "text", text };
}

/** A block keeps as much as is valid. One of an unknown kind becomes its JSON. */
function readBlock(written: Json): JsonObject {
  if (typeof written === "string") return textBlock(written);
  const block = withoutNulls(written);
  if (block.resource) block.resource = { uri: "", ...withoutNulls(block.resource) };
  if (block.annotations) block.annotations = withoutNulls(block.annotations);
  const bare = omit(block, "annotations", "_meta", "icons");
  const completed = { type: "text", text: "", mimeType: "application/octet-stream", name: "", ...bare };
  const hasBody = block.type !== undefined || block.text !== undefined;
  const readings: JsonObject[] = hasBody ? [block, bare, completed] : [];
  return readings.find((reading) => isSpecType.ContentBlock(reading)) ?? textBlock(JSON.stringify(written));
}

function says(text: string, value: ExactJson | undefined): boolean {
  return (
    text === value ||
    (isWithinJsonLimits(text) && parseJson(text) !== undefined && isDeepStrictEqual(parseExact(text), value))
  );
}

/** Most servers repeat their data as text: whole, without its wrapper, or a block for each item of a list. */
function isRepeated(data: ExactJson, texts: string[]): boolean {
  const entries = isExactObject(data) ? Object.entries(data) : undefined;
  if (entries?.length === 0 && texts.length) return true;
  const wrapped = entries?.length === 1 ? entries.filter(([key]) => WRAPPERS.includes(key)) : [];
  return [data, ...wrapped.map(([, value]) => value)].some(
    (value) =>
      texts.some((text) => says(text, value)) ||
      (Array.isArray(value) &&
        value.length > 0 &&
        value.length === texts.length &&
        texts.every((text, index) => says(text, value[index]))),
  );
}

/** Under this key, a result's `_meta` holds its data alone, as text. */
export const DATA_KEY = "teamwright/data";

/** Python's SDK wraps whatever is no object in `result`. */
function textOfData(data: ExactJson): string {
  const isWrapped = isExactObject(data) && Object.keys(data).join() === "result";
  const value = isWrapped ? (data.result ?? null) : data;
  return typeof value === "string" ? value : stringifyExact(value);
}

/**
 * The result's data follows its content as one more text, unless the content says the same. `message` is the JSON text
 * that holds the result, in which long integers still have their digits.
 */
export function readCallResult(result: JsonObject, message: string): JsonObject {
  const written = [result.content ?? []].flat().filter((block) => block !== null);
  const content = written.map(readBlock);
  const texts = content.flatMap(({ type, text }) => (type === "text" ? [String(text)] : []));
  // The first revision had `toolResult`.
  const key = ["structuredContent", "toolResult"].find((name) => (result[name] ?? null) !== null);
  const data: ExactJson | undefined = key && getAt(parseExact(message), ["result", key]);
  if (data !== undefined && !isRepeated(data, texts)) content.push(textBlock(stringifyExact(data)));
  const meta = data === undefined ? {} : { _meta: { [DATA_KEY]: textOfData(data) } };
  return { content, isError: result.isError === true || result.isError === "true", ...meta };
}
