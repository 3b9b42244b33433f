// How one value is written in a path, a query, a header, a cookie or a form: OpenAPI's `style` and `explode`.

import { type ExactJson, isExactObject, stringifyExact } from "@/lib/base/json/exact";
import { isJsonType } from "@/lib/config/openapi/media-types";
import type { Parameter, Style } from "@/lib/config/openapi/operations";
import { checkedSegment, encodeComponent, encodeSegment } from "../http-address";

type Encode = (text: string) => string;
type Entry = [key: string, value: ExactJson];

const SEPARATORS = new Map([
  ["spaceDelimited", " "],
  ["pipeDelimited", "|"],
  ["tabDelimited", "\t"],
]);

export const unescaped: Encode = (text) => text;

export function textOf(value: ExactJson): string {
  return typeof value === "string" ? value : stringifyExact(value);
}

/** An object's fields or a list's items. A null is no value in any style. */
export function entriesOf(value: ExactJson): Entry[] {
  if (typeof value !== "object" || value === null) return [];
  return Object.entries(value).filter((entry): entry is Entry => (entry[1] ?? null) !== null);
}

/** A value that has a media type is one text, whatever it holds. */
function asWritten({ mediaType }: Style, value: ExactJson): ExactJson {
  if (!mediaType) return value;
  return isJsonType(mediaType) ? stringifyExact(value) : textOf(value);
}

/** The texts between which a style puts its separator. */
function itemsOf(value: ExactJson, explode: boolean, encode: Encode): string[] {
  if (typeof value !== "object") return [encode(textOf(value))];
  return entriesOf(value).flatMap(([key, item]) => {
    if (Array.isArray(value)) return encode(textOf(item));
    const pair = [encode(key), encode(textOf(item))];
    return explode ? pair.join("=") : pair;
  });
}

function bracketed(name: string, value: ExactJson): Entry[] {
  if (typeof value !== "object") return [[name, value]];
  return entriesOf(value).flatMap(([key, item]) => bracketed(`${name}[${key}]`, item));
}

/** With `allowReserved`, all stays as it is but the marks that would end the value or change its meaning. */
function queryEncoder({ allowReserved }: Style): Encode {
  if (!allowReserved) return encodeComponent;
  return (text) =>
    encodeComponent(text)
      .replace(/%(3A|2F|3F|40|24|2C|3B|3D)/g, decodeURIComponent)
      .replace(/%25(?=[\da-f]{2})/gi, "%");
}

/** Names and values for a query, a cookie or a form. Only the values are encoded. */
export function pairsOf(name: string, style: Style, given: ExactJson, encode: Encode): [string, string][] {
  const value = asWritten(style, given);
  const written = (entries: Entry[]) => entries.map(([key, item]): [string, string] => [key, encode(textOf(item))]);
  if (style.style === "deepObject") return written(bracketed(name, value));
  if (style.explode && isExactObject(value)) return written(entriesOf(value));
  if (style.explode && Array.isArray(value)) return written(entriesOf(value).map(([, item]) => [name, item]));
  const separator = SEPARATORS.get(style.style);
  return [[name, itemsOf(value, false, encode).join(separator ? encode(separator) : ",")]];
}

export function queryOf(name: string, style: Style, value: ExactJson): string[] {
  return pairsOf(name, style, value, queryEncoder(style)).map(([key, text]) => `${encodeComponent(key)}=${text}`);
}

export function headerOf(parameter: Parameter, value: ExactJson): string {
  const text = itemsOf(asWritten(parameter, value), parameter.explode, unescaped).join(
    SEPARATORS.get(parameter.style) ?? ",",
  );
  if (!/[^\t -~\xa0-\xff]/.test(text)) return text;
  throw new Error(`The argument ${parameter.name} goes in a header, which takes only one line of Latin characters.`);
}

function styledSegment(parameter: Parameter, value: ExactJson): string {
  const { name, style, explode } = parameter;
  const isPlain = typeof value !== "object" && style !== "matrix";
  const items = itemsOf(value, explode, isPlain ? encodeSegment : encodeComponent);
  if (style === "label") return `.${items.join(explode ? "." : ",")}`;
  if (style !== "matrix") return items.join(encodeComponent(SEPARATORS.get(style) ?? "") || ",");
  const named = (text: string): string => `;${encodeComponent(name)}${text && "="}${text}`;
  if (!explode) return named(items.join(","));
  return items.map((item) => (isExactObject(value) ? `;${item}` : named(item))).join("");
}

/** An empty segment would reach another operation than the one that was called. */
export function segmentOf(parameter: Parameter, given: ExactJson): string {
  const value = asWritten(parameter, given);
  const pieces = parameter.allowReserved && typeof value === "string" ? value.split("/") : [value];
  const text = pieces.map((piece) => checkedSegment(styledSegment(parameter, piece), parameter.name)).join("/");
  if (!text) throw new Error(`The argument ${parameter.name} cannot be empty.`);
  return text;
}
