import { type Node, parseTree } from "jsonc-parser";
import { getAt, isObject, type Json, type JsonObject, omit } from "@/lib/config/json";
import { withoutNull } from "@/lib/config/json-schema";
import { httpOrigin, httpTool, PATH_SLOT } from "@/lib/config/kinds/tools";
import { toolParameters } from "@/lib/config/pydantic-schema";
import { pythonFloat, pythonRepr, pythonStr } from "@/lib/config/python-text";
import { configOf } from "@/lib/config/resolve";
import type { ToolAdapter, ToolContext } from "./adapter";
import { decodeBody, encodeSegment, exchange, readWhole } from "./http-parts";

/** Works from the text, because `JSON.parse` forgets that 3.0 is a float and reorders numeric keys. */
function reprOfNode(node: Node, text: string): string {
  const children = (node.children ?? []).map((child) => reprOfNode(child, text));
  if (node.type === "object") return `{${children.join(", ")}}`;
  if (node.type === "array") return `[${children.join(", ")}]`;
  if (node.type === "property") return children.join(": ");
  if (node.type !== "number") return pythonRepr(node.value);
  const written = text.slice(node.offset, node.offset + node.length);
  return /[.e]/i.test(written) ? pythonFloat(node.value) : written;
}

function pythonTextOfJson(text: string): string {
  let value: Json;
  try {
    value = JSON.parse(text);
  } catch {
    throw new Error(`The answer is not JSON: ${text.slice(0, 200)}`);
  }
  return typeof value === "string" ? value : reprOfNode(parseTree(text) as Node, text);
}

/** Python writes 3 as 3.0 for an argument, or a list of them, whose type is number. */
function holdsFloats(schema: Json | undefined): boolean {
  if (!isObject(schema)) return false;
  const { type, items } = withoutNull(schema);
  return type === "number" || holdsFloats(items);
}

async function callHttpTool(args: JsonObject, { tool, credentials, signal }: ToolContext): Promise<string> {
  const config = configOf(httpTool, tool);
  const { properties } = toolParameters(config.json_schema);
  const textOf = (name: string, value: Json | undefined): string =>
    typeof value === "number" && holdsFloats(getAt(properties, [name])) ? pythonFloat(value) : pythonStr(value);

  const slots: string[] = [];
  const path = config.path.replace(PATH_SLOT, (_, name: string) => {
    if (args[name] === undefined) throw new Error(`The argument ${name} is needed for the path.`);
    slots.push(name);
    return encodeSegment(textOf(name, args[name]), name);
  });
  const url = new URL(`${httpOrigin(config)}${path.startsWith("/") ? "" : "/"}${path}`);
  const rest = omit(args, ...slots);
  const hasBody = config.method !== "GET" && config.method !== "DELETE";
  for (const [name, value] of hasBody ? [] : Object.entries(rest)) {
    for (const item of Array.isArray(value) ? value : [value]) {
      url.searchParams.append(name, typeof item === "boolean" ? String(item) : textOf(name, item ?? ""));
    }
  }
  const headers = new Headers(credentials.expandAll(config.headers));
  if (hasBody && !headers.has("content-type")) headers.set("content-type", "application/json");

  const body = hasBody ? JSON.stringify(rest) : undefined;
  const text = await exchange({ url, seconds: config.timeout, signal }, async (limited) => {
    // No redirect is followed, as in AutoGen. That also keeps the headers from a host that the user has not allowed.
    const response = await fetch(url, { method: config.method, headers, body, redirect: "manual", signal: limited });
    return decodeBody(await readWhole(response), response.headers);
  });
  return config.return_type === "json" ? pythonTextOfJson(text) : text;
}

export const httpAdapter: ToolAdapter = { call: (_name, args, context) => callHttpTool(args, context) };
