// The operations of a spec, in one shape for OpenAPI 3 and Swagger 2.
import { textOf } from "../component";
import { getAt, isObject, type Json, type JsonObject, omit } from "../json";
import { referredBy, schemasIn } from "../json-schema";
import { serverOf } from "./spec";

const METHODS = ["get", "put", "post", "delete", "patch", "head", "options"];
const SWAGGER_STYLES: JsonObject = { ssv: "spaceDelimited", pipes: "pipeDelimited" };

export interface Parameter {
  name: string;
  place: string;
  isRequired: boolean;
  description: string | undefined;
  schema: Json | undefined;
  /** OpenAPI's `style`, or "json" for a parameter that has `content`. */
  style: string | undefined;
  explode: boolean;
}

export interface Body {
  mediaType: string;
  isRequired: boolean;
  description: string | undefined;
  schema: Json | undefined;
}

export interface Operation {
  /** Fit for a tool, and unique in the spec. */
  name: string;
  /** Each way in which a config may pick it. */
  labels: string[];
  method: string;
  path: string;
  description: string;
  server: string | undefined;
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
export function freeName(wanted: string, taken: Set<string>): string {
  const plain = wanted.replace(/[^\w-]+/g, "_").replace(/^_+|_+$/g, "") || "unnamed";
  let name = plain.slice(0, 64);
  for (let count = 2; taken.has(name); count++) name = `${plain.slice(0, 58)}_${count}`;
  taken.add(name);
  return name;
}

function parameterOf(written: JsonObject, isSwagger: boolean): Parameter {
  const [media] = isObject(written.content) ? Object.values(written.content) : [];
  const style = textOf(isSwagger ? getAt(SWAGGER_STYLES, [String(written.collectionFormat)]) : written.style);
  const explodes = isSwagger ? written.collectionFormat === "multi" : (written.explode ?? (style ?? "form") === "form");
  return {
    name: String(written.name),
    place: String(written.in),
    isRequired: written.required === true || written.in === "path",
    description: textOf(written.description),
    schema: written.schema ?? getAt(media, ["schema"]) ?? omit(written, "required"),
    style: media ? "json" : style,
    explode: explodes === true && (written.in === "query" || written.explode === true),
  };
}

function preferred(mediaTypes: string[]): string | undefined {
  const firstLike = (pattern: RegExp): string | undefined => mediaTypes.find((type) => pattern.test(type));
  return firstLike(/^application\/json/) ?? firstLike(/json/) ?? firstLike(/urlencoded/) ?? mediaTypes[0];
}

function bodyOf({ content, required, description }: JsonObject): Body | undefined {
  const mediaType = preferred(isObject(content) ? Object.keys(content) : []);
  if (!mediaType) return undefined;
  return {
    mediaType: mediaType.includes("*") ? "application/json" : mediaType,
    isRequired: required === true,
    description: textOf(description),
    schema: getAt(content, [mediaType, "schema"]),
  };
}

/** Swagger 2 writes a body as one parameter, or a form as several. */
function swaggerBodyOf(parameters: Parameter[], consumes: Json | undefined): Body | undefined {
  const offered = preferred(Array.isArray(consumes) ? consumes.map(String) : []);
  const whole = parameters.find(({ place }) => place === "body");
  if (whole) return { ...whole, mediaType: offered ?? "application/json" };
  const fields = parameters.filter(({ place }) => place === "formData");
  if (!fields.length) return undefined;
  const required = fields.filter(({ isRequired }) => isRequired).map(({ name }) => name);
  const properties = Object.fromEntries(fields.map(({ name, schema }) => [name, schema]));
  return {
    mediaType: offered?.startsWith("multipart/") ? offered : "application/x-www-form-urlencoded",
    isRequired: required.length > 0,
    description: undefined,
    schema: { type: "object", properties, required },
  };
}

function operationsOf(spec: JsonObject): Operation[] {
  const names = new Set<string>();
  return Object.entries(isObject(spec.paths) ? spec.paths : {}).flatMap(([path, written]) => {
    const item = isObject(written) && path.startsWith("/") ? follow(written, spec) : {};
    return Object.entries(item).flatMap(([method, operation]): Operation[] => {
      if (!METHODS.includes(method) || !isObject(operation)) return [];
      const listed = [...schemasIn(item.parameters), ...schemasIn(operation.parameters)].map((one) =>
        follow(one, spec),
      );
      const requestBody = follow(isObject(operation.requestBody) ? operation.requestBody : {}, spec);
      // The operation's own parameter replaces its path's.
      const distinct = new Map(listed.map((one) => [`${one.in} ${one.name}`, parameterOf(one, Boolean(spec.swagger))]));
      const parameters = [...distinct.values()];
      const [id, line] = [textOf(operation.operationId), `${method.toUpperCase()} ${path}`];
      const name = freeName(id ?? `${method} ${path}`, names);
      const texts = new Set([operation.summary, operation.description].flatMap((text) => textOf(text)?.trim() ?? []));
      return [
        {
          name,
          labels: [name, id ?? name, line],
          method: method.toUpperCase(),
          path,
          description: [...texts].join("\n") || line,
          server: serverOf(operation) ?? serverOf(item) ?? serverOf(spec),
          parameters: parameters.filter(({ place }) => ["path", "query", "header", "cookie"].includes(place)),
          body: bodyOf(requestBody) ?? swaggerBodyOf(parameters, operation.consumes ?? spec.consumes),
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
  const all = operationsOf(spec);
  const chosen = wanted.length ? all.filter(({ labels }) => wanted.some((label) => labels.includes(label))) : all;
  const unknown = wanted.find((label) => !all.some(({ labels }) => labels.includes(label)));
  const some = all.slice(0, 10).map(({ name }) => name);
  const examples = `${some.join(", ")}${all.length > some.length ? " and others" : ""}`;
  if (!all.length) return { chosen, problem: "The OpenAPI spec has no operations; give one that has." };
  if (unknown !== undefined)
    return { chosen, problem: `The OpenAPI spec has no operation “${unknown}”; choose from ${examples}.` };
  if (chosen.length <= MAX_OPERATIONS) return { chosen };
  const problem = `The OpenAPI spec gives ${chosen.length} operations, and a model takes at most ${MAX_OPERATIONS}; list those that you need, from ${examples}.`;
  return { chosen, problem };
}
