import { type Node, parseTree } from "jsonc-parser";
import { getAt, isObject, type Json, parseJson } from "@/lib/base/json";
import { type ExactJson, type ExactObject, stringifyExact } from "@/lib/base/json/exact";
import { isWithinJsonLimits } from "@/lib/base/json/limits";
import { memoizeByObject } from "@/lib/base/memoize";
import { pythonFloat, pythonRepr, pythonStr } from "@/lib/base/python-text";
import type { Component } from "@/lib/config/component";
import type { ConfigOf } from "@/lib/config/kind";
import { httpOrigin, httpTool, secretsInPath } from "@/lib/config/kinds/tools/tools";
import { PATH_SLOT } from "@/lib/config/path-slot";
import { configOf } from "@/lib/config/resolve";
import { withoutNull } from "@/lib/config/schema/json-schema";
import { toolParameters } from "@/lib/config/schema/pydantic-schema";
import type { Credentials } from "@/lib/security/credentials";
import type { ToolAdapter } from "./adapter";
import { computeInQueue } from "./compute-queue";
import { exactArguments } from "./exact-arguments";
import { checkedSegment, encodeComponent, encodeSegment } from "./http-address";
import { mediaTypeOf, textOfBody } from "./http-body";
import { resultOf } from "./http-result";
import { type HttpAnswer, type HttpRequest, send } from "./http-send";

type Config = ConfigOf<typeof httpTool>;

const LONGEST_REWRITTEN = 2_000_000;
const SLOT_OR_REFERENCE = new RegExp(`(\\$?)${PATH_SLOT.source}`, "g");

const settingsOf = memoizeByObject((tool: Component) => configOf(httpTool, tool));
const parametersOf = memoizeByObject(toolParameters);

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

/** A very large answer stays as it is written, since the model is shown only a part of it anyway. */
function pythonTextOfJson(text: string): string {
  if (text.length > LONGEST_REWRITTEN || !isWithinJsonLimits(text)) return text;
  const value = parseJson(text);
  if (value === undefined) throw new Error(`The answer is not JSON: ${text.slice(0, 200)}`);
  return typeof value === "string" ? value : reprOfNode(parseTree(text) as Node, text);
}

/** Python writes 3 as 3.0 for an argument, or a list of them, whose type is number. */
function holdsFloats(schema: Json | undefined): boolean {
  if (!isObject(schema)) return false;
  const { type, items } = withoutNull(schema);
  return type === "number" || holdsFloats(items);
}

function requestFor(config: Config, args: ExactObject, credentials: Credentials): HttpRequest {
  const { properties } = parametersOf(config.json_schema);
  const textOf = (name: string, value: ExactJson | undefined): string =>
    typeof value === "number" && holdsFloats(getAt(properties, [name])) ? pythonFloat(value) : pythonStr(value);

  const secrets = secretsInPath(config.path, config.json_schema);
  const slots: string[] = [];
  // One pass fills in both, so that nothing an argument holds is read as a reference.
  const path = config.path.replace(SLOT_OR_REFERENCE, (whole, dollar: string, name: string, offset: number) => {
    const place = config.path.lastIndexOf("?", offset) < 0 ? "path" : "query";
    if (dollar && secrets.includes(name)) return credentials.expandAddress(whole, place);
    const value = getAt(args, [name]);
    if (value === undefined) throw new Error(`The argument ${name} is needed for the path.`);
    slots.push(name);
    const text = textOf(name, value);
    return dollar + (place === "path" ? checkedSegment(encodeSegment(text), name) : encodeComponent(text));
  });
  const url = new URL(`${httpOrigin(config)}${path.startsWith("/") ? "" : "/"}${path}`);
  const rest = Object.entries(args).filter(([name]) => !slots.includes(name));
  const { method } = config;
  const headers = new Headers(credentials.expandHeaders(config.headers));
  if (method !== "GET" && method !== "DELETE") {
    if (!headers.has("content-type")) headers.set("content-type", "application/json");
    return { url, method, headers, body: stringifyExact(Object.fromEntries(rest)) };
  }
  const query = rest.flatMap(([name, value]) =>
    [value]
      .flat()
      .map((item): [string, string] => [name, typeof item === "boolean" ? String(item) : textOf(name, item ?? "")]),
  );
  url.search = [url.search.slice(1), String(new URLSearchParams(query))].filter(Boolean).join("&");
  return { url, method, headers };
}

/** As in AutoGen, a 404 that has words is an ordinary result: "not found" is what a look-up may well answer. */
function isWordedNotFound({ status, bytes, headers }: HttpAnswer, { return_type }: Config): boolean {
  const text = status === 404 && textOfBody(bytes, headers)?.trim();
  if (!text || mediaTypeOf(headers).includes("html")) return false;
  return return_type === "text" || (isWithinJsonLimits(text) && parseJson(text) !== undefined);
}

export const httpAdapter: ToolAdapter = {
  async call(name, args, context) {
    const config = settingsOf(context.tool);
    const request = requestFor(config, exactArguments(args, context), context.credentials);
    const answer = await send(request, { seconds: config.timeout, signal: context.signal });
    if (context.isForStep) return computeInQueue(context, () => resultOf(answer, name));
    const present = config.return_type === "json" ? pythonTextOfJson : undefined;
    return computeInQueue(context, () =>
      resultOf(isWordedNotFound(answer, config) ? { ...answer, status: 200 } : answer, name, present),
    );
  },
};
