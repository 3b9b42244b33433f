// Writes a call's arguments into a request, in the styles that the spec names.
import { getAt, isObject, type Json, type JsonObject } from "@/lib/config/json";
import { PATH_SLOT } from "@/lib/config/kinds/tools";
import type { Parameter } from "@/lib/config/openapi/operations";
import { encodeSegment } from "../http-parts";
import { type Action, BODY } from "./action";

export interface ApiRequest {
  url: URL;
  method: string;
  headers: Headers;
  body?: string | FormData | undefined;
}

type Styled = Pick<Parameter, "name" | "style" | "explode">;
type Pair = [name: string, value: string];

const SEPARATORS: JsonObject = { spaceDelimited: " ", pipeDelimited: "|" };

function textOf(value: Json | undefined): string {
  return typeof value === "string" ? value : JSON.stringify(value);
}

function joined({ style = "", explode }: Styled, value: Json): string {
  if (style === "json") return JSON.stringify(value);
  const items = isObject(value)
    ? Object.entries(value).map(([key, item]) => `${key}${explode ? "=" : ","}${textOf(item)}`)
    : [value].flat().map(textOf);
  return items.join(String(getAt(SEPARATORS, [style]) ?? ","));
}

function bracketed(name: string, value: Json | undefined): Pair[] {
  if (typeof value !== "object" || value === null) return [[name, textOf(value)]];
  return Object.entries(value).flatMap(([key, item]) => bracketed(`${name}[${key}]`, item));
}

function pairsOf(parameter: Styled, value: Json): Pair[] {
  const { name, style, explode } = parameter;
  if (style === "deepObject") return bracketed(name, value);
  if (!explode || style === "json") return [[name, joined(parameter, value)]];
  if (isObject(value)) return Object.entries(value).map(([key, item]) => [key, textOf(item)]);
  return [value].flat().map((item) => [name, textOf(item)]);
}

/** An empty or dotted segment would reach another operation than the one that was called. */
function segmentOf(parameter: Parameter, value: Json): string {
  const { name, style } = parameter;
  const text = joined(parameter, value);
  if (!text) throw new Error(`The argument ${name} cannot be empty.`);
  return encodeSegment(style === "label" ? `.${text}` : style === "matrix" ? `;${name}=${text}` : text, name);
}

function setBody(request: ApiRequest, mediaType: string, value: Json): void {
  const fields = Object.entries(isObject(value) ? value : {}).flatMap(([name, item = null]) =>
    item === null ? [] : pairsOf({ name, explode: true, style: isObject(item) ? "json" : undefined }, item),
  );
  if (mediaType.startsWith("multipart/")) {
    const form = new FormData();
    for (const [name, text] of fields) form.append(name, text);
    request.body = form;
    return;
  }
  request.headers.set("content-type", mediaType);
  if (mediaType.includes("urlencoded")) request.body = String(new URLSearchParams(fields));
  else request.body = mediaType.includes("json") ? JSON.stringify(value) : textOf(value);
}

export function requestFor({ operation, server, parameters }: Action, args: JsonObject): ApiRequest {
  const given = [...parameters].flatMap(([argument, parameter]) => {
    const value = getAt(args, [argument]) ?? null;
    return value === null ? [] : [{ parameter, value }];
  });
  const within = (place: string): typeof given => given.filter(({ parameter }) => parameter.place === place);
  const path = operation.path.replace(PATH_SLOT, (_, name: string) => {
    const slot = within("path").find(({ parameter }) => parameter.name === name);
    if (!slot) throw new Error(`The argument ${name} is needed for the path.`);
    return segmentOf(slot.parameter, slot.value);
  });
  const url = new URL(`${server.origin}${server.pathname.replace(/\/$/, "")}${path}`);
  const query = within("query").flatMap(({ parameter, value }) => pairsOf(parameter, value));
  for (const [name, text] of [...server.searchParams, ...query]) url.searchParams.append(name, text);

  const headers = new Headers(
    within("header").map(({ parameter, value }) => [parameter.name, joined(parameter, value)]),
  );
  const cookies = within("cookie").map(
    ({ parameter, value }) => `${parameter.name}=${encodeURIComponent(joined(parameter, value))}`,
  );
  if (cookies.length) headers.set("cookie", cookies.join("; "));

  const request = { url, method: operation.method, headers };
  const body = getAt(args, [BODY]);
  if (operation.body && body !== undefined) setBody(request, operation.body.mediaType, body);
  return request;
}
