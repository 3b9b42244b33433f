// The operations of a spec, in one shape for OpenAPI 3 and Swagger 2.

import { freeName } from "@/lib/base/free-name";
import { getAt, isObject, type Json, type JsonObject, omit, textOf } from "@/lib/base/json";
import { spendOnJson, spendOnText, spendSteps, withStepLimit } from "@/lib/base/step-limit";
import { referredBy, schemasIn } from "../schema/json-schema";
import { serversOf } from "./spec";

const METHODS = ["get", "put", "post", "delete", "patch", "head", "options", "query"];
const SWAGGER_STYLES: JsonObject = { ssv: "spaceDelimited", tsv: "tabDelimited", pipes: "pipeDelimited" };

export interface Style {
  style: string;
  explode: boolean;
  allowReserved?: boolean;
  /** For a parameter that has `content` in place of a style. */
  mediaType?: string | undefined;
}

export interface Parameter extends Style {
  name: string;
  place: string;
  isRequired: boolean;
  description: string | undefined;
  schema: Json | undefined;
}

export interface Body {
  mediaType: string;
  isRequired: boolean;
  description: string | undefined;
  schema: Json | undefined;
  /** How the fields of a form are written, by name. A style comes before a media type. */
  encodings: Map<string, { style?: Style | undefined; mediaType?: string | undefined }>;
}

export interface Operation {
  /** Fit for a tool, and unique in the spec. */
  name: string;
  /** Each way in which a config may pick it. */
  labels: string[];
  method: string;
  path: string;
  description: string;
  /** Those that it may be sent to. They may be relative. */
  servers: string[];
  accept: string | undefined;
  parameters: Parameter[];
  body: Body | undefined;
  /** A reference that it needs and the spec does not hold. */
  missing: string | undefined;
}

/** What a reference within the spec points at. Nothing outside it is ever fetched. */
export function target(reference: string, spec: JsonObject): JsonObject | undefined {
  return referredBy(reference, spec) ?? referredBy(reference.replace(/(%[0-7][\da-f])+/gi, decodeURIComponent), spec);
}

/** The end of a chain of references. If that is broken or circular, the result still has a `$ref`. */
function follow(value: JsonObject, spec: JsonObject): JsonObject {
  const seen = new Set<JsonObject>();
  let current = value;
  while (typeof current.$ref === "string" && !seen.has(current)) {
    seen.add(current);
    current = target(current.$ref, spec) ?? current;
  }
  return current;
}

/** Letters, digits, underscores and hyphens only, and not one of `taken`, to which it is added. */
export function reserveName(wanted: string, taken: Set<string>): string {
  const plain =
    spendOnText(wanted)
      .replace(/[^\w-]+/g, "_")
      .replace(/^_+|(?<!_)_+$/g, "") || "unnamed";
  const isTaken = (candidate: string): boolean => taken.has(spendOnText(candidate));
  const name = freeName(plain.slice(0, 64), isTaken, (number) => `${plain.slice(0, 58)}_${number}`);
  taken.add(name);
  return name;
}

function styleOf(written: JsonObject, place: Json | undefined): Style {
  const style = textOf(written.style) ?? (place === "path" || place === "header" ? "simple" : "form");
  const explode = (written.explode ?? (style === "form" || style === "cookie")) === true;
  return { style, explode, allowReserved: written.allowReserved === true };
}

function swaggerStyleOf({ collectionFormat }: JsonObject): Style {
  return {
    style: textOf(getAt(SWAGGER_STYLES, [String(collectionFormat)])) ?? "form",
    explode: collectionFormat === "multi",
  };
}

function parameterOf(written: JsonObject, isSwagger: boolean): Parameter {
  const mediaTypes = isObject(written.content) ? Object.keys(written.content) : [];
  const [mediaType] = mediaTypes;
  spendSteps(10 + mediaTypes.length + 2 * Object.keys(written).length);
  return {
    name: String(written.name),
    place: String(written.in),
    isRequired: written.required === true || written.in === "path",
    description: textOf(written.description),
    schema: written.schema ?? (mediaType ? getAt(written.content, [mediaType, "schema"]) : omit(written, "required")),
    ...(isSwagger ? swaggerStyleOf(written) : styleOf(written, written.in)),
    mediaType,
  };
}

/** What a model writes best comes first. */
function preferred(mediaTypes: string[]): string | undefined {
  spendOnJson(mediaTypes);
  const order = [/^application\/json\b/, /[/+]json\b/, /urlencoded/, /^\*\/\*/, /^multipart\/form-data/, /^/];
  return order.map((pattern) => mediaTypes.find((type) => pattern.test(type.toLowerCase()))).find(Boolean);
}

/** A request must name one type, where a spec may give a range such as `text/*`. */
function oneType(range: string, schema: Json | undefined): string {
  if (!range.includes("*")) return range;
  if (range.startsWith("text/")) return "text/plain";
  const isJson = /^(\*|application)\//.test(range) && getAt(schema, ["format"]) !== "binary";
  return isJson ? "application/json" : "application/octet-stream";
}

function encodingOf(written: Json | undefined): { style?: Style | undefined; mediaType?: string | undefined } {
  spendSteps(5);
  if (!isObject(written)) return {};
  const isStyled = (written.style ?? written.explode ?? written.allowReserved) !== undefined;
  const [range] = textOf(written.contentType)?.split(",") ?? [];
  return {
    style: isStyled ? styleOf(written, "query") : undefined,
    mediaType: range && oneType(range.trim(), { format: "binary" }),
  };
}

function bodyOf({ content, required, description }: JsonObject): Body | undefined {
  const range = preferred(isObject(content) ? Object.keys(content) : []);
  if (!range) return undefined;
  const [schema, encoding] = [getAt(content, [range, "schema"]), getAt(content, [range, "encoding"])];
  return {
    mediaType: oneType(range, schema),
    isRequired: required === true,
    description: textOf(description),
    schema,
    encodings: new Map(
      Object.entries(isObject(encoding) ? encoding : {}).map(([name, one]) => [name, encodingOf(one)]),
    ),
  };
}

const textsIn = (list: Json | undefined): string[] => (Array.isArray(list) ? spendOnJson(list).map(String) : []);

/** Swagger 2 writes a body as one parameter, or a form as several. */
function swaggerBodyOf(parameters: Parameter[], consumes: string[]): Body | undefined {
  const whole = parameters.find(({ place }) => place === "body");
  if (whole) return { ...whole, mediaType: oneType(preferred(consumes) ?? "*/*", whole.schema), encodings: new Map() };
  const fields = parameters.filter(({ place }) => place === "formData");
  if (!fields.length) return undefined;
  const required = fields.filter(({ isRequired }) => isRequired).map(({ name }) => name);
  const properties = Object.fromEntries(fields.map(({ name, schema }) => [name, schema]));
  const isOfType = (type: string) => (field: Parameter) => getAt(field.schema, ["type"]) === type;
  const isMultipart =
    fields.some(isOfType("file")) || preferred(consumes.filter((type) => /form/.test(type)))?.startsWith("multipart/");
  return {
    mediaType: isMultipart ? "multipart/form-data" : "application/x-www-form-urlencoded",
    isRequired: required.length > 0,
    description: undefined,
    schema: { type: "object", properties, required },
    encodings: new Map(fields.filter(isOfType("array")).map((style) => [style.name, { style }])),
  };
}

/** An API that can answer in several types is asked for JSON first. */
function acceptOf(operation: JsonObject, spec: JsonObject): string | undefined {
  const successes = Object.entries(isObject(operation.responses) ? operation.responses : {}).filter(([status]) =>
    spendOnText(status).startsWith("2"),
  );
  const contents = successes.map(([, response]) => (isObject(response) ? follow(response, spec).content : undefined));
  const offered = new Set([
    ...textsIn(operation.produces ?? spec.produces),
    ...contents.filter(isObject).flatMap((content) => spendOnJson(Object.keys(content))),
  ]);
  const best = preferred([...offered].filter((type) => /^[\w.+-]+\/([\w.+-]+\+)?json$/.test(type)));
  return best && offered.size > 1 ? `${best}, */*;q=0.8` : undefined;
}

function operationsOf(spec: JsonObject): Operation[] {
  const names = new Set<string>();
  return Object.entries(isObject(spec.paths) ? spec.paths : {}).flatMap(([path, written]) => {
    const item = isObject(written) && path.startsWith("/") ? follow(written, spec) : {};
    return Object.entries(item).flatMap(([method, operation]): Operation[] => {
      spendSteps(2);
      if (!METHODS.includes(method) || !isObject(operation)) return [];
      spendSteps(100);
      const listed = [...schemasIn(item.parameters), ...schemasIn(operation.parameters)].map((one) =>
        follow(one, spec),
      );
      const requestBody = follow(isObject(operation.requestBody) ? operation.requestBody : {}, spec);
      // The operation's own parameter replaces its path's.
      const distinct = new Map(listed.map((one) => [`${one.in} ${one.name}`, parameterOf(one, Boolean(spec.swagger))]));
      const parameters = [...distinct.values()];
      const [id, line] = [textOf(operation.operationId), `${method.toUpperCase()} ${path}`];
      const name = reserveName(id ?? `${method} ${path}`, names);
      const texts = new Set([operation.summary, operation.description].flatMap((text) => textOf(text)?.trim() ?? []));
      return [
        {
          name,
          labels: [name, id ?? name, line],
          method: method.toUpperCase(),
          path,
          description: spendOnText([...texts].join("\n")) || line,
          servers: [operation, item, spec].map(serversOf).find(({ length }) => length) ?? ["/"],
          accept: acceptOf(operation, spec),
          parameters: parameters.filter(({ place }) => ["path", "query", "header", "cookie"].includes(place)),
          body: bodyOf(requestBody) ?? swaggerBodyOf(parameters, textsIn(operation.consumes ?? spec.consumes)),
          missing: [...listed, requestBody].map(({ $ref }) => textOf($ref)).find(Boolean),
        },
      ];
    });
  });
}

/** Providers refuse a request with more tools than this. */
const MAX_OPERATIONS = 128;

/** The operations that a config picks, or all of them, and what is wrong with its choice. */
export function chooseOperations(spec: JsonObject, wanted: string[]): { chosen: Operation[]; problem?: string } {
  const all = withStepLimit("Reading the OpenAPI spec", () => operationsOf(spec));
  const [picked, known] = [new Set(wanted), new Set(all.flatMap(({ labels }) => labels))];
  const chosen = picked.size ? all.filter(({ labels }) => labels.some((label) => picked.has(label))) : all;
  const unknown = wanted.find((label) => !known.has(label));
  const some = all.slice(0, 10).map(({ name }) => name);
  const examples = `${some.join(", ")}${all.length > some.length ? " and others" : ""}`;
  if (!all.length) return { chosen, problem: "The OpenAPI spec has no operations; give one that has." };
  if (unknown !== undefined)
    return { chosen, problem: `The OpenAPI spec has no operation “${unknown}”; choose from ${examples}.` };
  if (chosen.length <= MAX_OPERATIONS) return { chosen };
  const problem = `The OpenAPI spec gives ${chosen.length} operations, and a model takes at most ${MAX_OPERATIONS}; list those that you need, from ${examples}.`;
  return { chosen, problem };
}
