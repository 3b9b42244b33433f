// Writes a call's arguments into a request.

import { getAt, type JsonObject } from "@/lib/base/json";
import { type ExactJson, type ExactObject, isExactObject } from "@/lib/base/json/exact";
import { type Action, BODY } from "@/lib/config/openapi/action";
import type { Parameter } from "@/lib/config/openapi/operations";
import { PATH_SLOT } from "@/lib/config/path-slot";
import { encodeComponent } from "../http-address";
import type { HttpRequest } from "../http-send";
import { writeBody } from "./body";
import { headerOf, pairsOf, queryOf, segmentOf } from "./styles";

/** The fields of an exploded object stand beside the other parameters, and must not pass for one, which may be bound. */
function ownFields(own: Parameter, value: ExactJson, parameters: Action["parameters"]): ExactJson {
  if (!own.explode || own.style === "deepObject" || !isExactObject(value)) return value;
  const others = [...parameters.values()].filter((other) => other !== own && other.place === own.place);
  const taken = new Set(others.map(({ name }) => name.toLowerCase()));
  return Object.fromEntries(
    Object.entries(value).filter(([name]) => !taken.has(name.toLowerCase().replace(/\[.*/s, ""))),
  );
}

export function requestFor({ operation, server, parameters, schema }: Action, args: ExactObject): HttpRequest {
  const given = [...parameters].flatMap(([argument, parameter]) => {
    const value = getAt(args, [argument]) ?? null;
    return value === null ? [] : [{ parameter, value }];
  });
  const within = (place: string): typeof given => given.filter(({ parameter }) => parameter.place === place);
  const path = operation.path.replace(PATH_SLOT, (_, name: string, offset: number) => {
    const slot = within("path").find(({ parameter }) => parameter.name === name);
    if (!slot) throw new Error(`The argument ${name} is needed for the path.`);
    const segment = segmentOf(slot.parameter, slot.value);
    return operation.path.lastIndexOf("?", offset) < 0 ? segment : segment.replace(/[&+]/g, encodeComponent);
  });
  // Some specs tell operations apart by a query or a fragment in the path.
  const url = new URL(`${server.origin}${server.pathname.replace(/\/$/, "")}${path.replace(/#.*/s, "")}`);
  const query = within("query").flatMap(({ parameter, value }) =>
    queryOf(parameter.name, parameter, ownFields(parameter, value, parameters)),
  );
  url.search = [server.search.slice(1), url.search.slice(1), ...query].filter(Boolean).join("&");

  const headers = new Headers(
    within("header").map(({ parameter, value }) => [parameter.name, headerOf(parameter, value)]),
  );
  const cookies = within("cookie").flatMap(({ parameter, value }) =>
    pairsOf(parameter.name, parameter, ownFields(parameter, value, parameters), encodeComponent),
  );
  if (cookies.length)
    headers.set(
      "cookie",
      cookies.map(([name, text]) => `${name.replace(/[^\w!#$*+.^|~-]/gu, encodeComponent)}=${text}`).join("; "),
    );
  if (operation.accept) headers.set("accept", operation.accept);

  const request = { url, method: operation.method, headers };
  const value = getAt(args, [BODY]);
  if (!operation.body || value === undefined) return request;
  const { contentType, text } = writeBody(
    operation.body,
    getAt(schema.parameters, ["properties", BODY]) as JsonObject,
    value,
  );
  headers.set("content-type", contentType);
  return { ...request, body: text };
}
