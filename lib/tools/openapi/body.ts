// Writes a request's body in its media type.
import { randomUUID } from "node:crypto";
import { getAt, isObject, type Json, type JsonObject } from "@/lib/base/json";
import { type ExactJson, isExactObject, stringifyExact } from "@/lib/base/json/exact";
import { FORM, isJsonType, JSON_LINES, MULTIPART } from "@/lib/config/openapi/media-types";
import type { Body, Style } from "@/lib/config/openapi/operations";
import { schemasIn } from "@/lib/config/schema/json-schema";
import { entriesOf, pairsOf, queryOf, textOf, unescaped } from "./styles";

interface Part {
  name: string;
  text: string;
  mediaType?: string | undefined;
  isFile?: boolean;
}

/** A field with no style of its own: each item of a list stands alone, and an object is JSON. */
function unstyled(value: ExactJson, mediaType: string | undefined): { text: string; mediaType: string | undefined }[] {
  if (mediaType && isJsonType(mediaType)) return [{ text: textOf(value), mediaType }];
  const items = Array.isArray(value) ? entriesOf(value).map(([, item]) => item) : [value];
  return items.map((item) => ({
    text: textOf(item),
    mediaType: mediaType ?? (typeof item === "object" ? "application/json" : undefined),
  }));
}

function formOf({ encodings }: Body, value: ExactJson): string {
  const plain: Style = { style: "form", explode: true };
  const pairs = entriesOf(value).flatMap(([name, item]) => {
    const { style, mediaType } = encodings.get(name) ?? {};
    return style
      ? queryOf(name, style, item)
      : unstyled(item, mediaType).flatMap(({ text }) => queryOf(name, plain, text));
  });
  return pairs.join("&");
}

/** The schema and all its alternatives. */
function optionsOf(schema: Json | undefined): JsonObject[] {
  return isObject(schema) ? [schema, ...schemasIn(schema.anyOf).flatMap(optionsOf)] : [];
}

function isFileField(schema: JsonObject, name: string): boolean {
  const fields = optionsOf(schema).flatMap((option) => optionsOf(getAt(option, ["properties", name])));
  return fields.flatMap((field) => [field, ...optionsOf(field.items)]).some(({ format }) => format === "binary");
}

function partsOf({ encodings }: Body, schema: JsonObject, value: ExactJson): Part[] {
  return entriesOf(value).flatMap(([name, item]): Part[] => {
    const { style, mediaType } = encodings.get(name) ?? {};
    if (style) return pairsOf(name, style, item, unescaped).map(([key, text]) => ({ name: key, text }));
    const isFile = isFileField(schema, name);
    return unstyled(item, mediaType ?? (isFile ? "application/octet-stream" : undefined)).map((part) => ({
      ...part,
      name,
      isFile,
    }));
  });
}

/** `FormData` cannot give a part a media type without making it a file. */
function multipartOf(parts: Part[], boundary: string): string {
  const written = parts.map(({ name, text, mediaType, isFile }) => {
    const quoted = `"${name.replace(/["\r\n]/g, encodeURIComponent)}"`;
    const disposition = `Content-Disposition: form-data; name=${quoted}${isFile ? `; filename=${quoted}` : ""}`;
    return [`--${boundary}`, disposition, ...(mediaType ? [`Content-Type: ${mediaType}`] : []), "", text, ""].join(
      "\r\n",
    );
  });
  return `${written.join("")}--${boundary}--\r\n`;
}

/** `schema` is the body's, as the model was shown it. */
export function writeBody(body: Body, schema: JsonObject, value: ExactJson): { contentType: string; text: string } {
  const { mediaType: contentType } = body;
  const [multipart] = MULTIPART.exec(contentType) ?? [];
  if (multipart) {
    if (!isExactObject(value)) throw new Error("The argument body must be an object, with a field for each part.");
    const boundary = randomUUID();
    return {
      contentType: `${multipart}; boundary=${boundary}`,
      text: multipartOf(partsOf(body, schema, value), boundary),
    };
  }
  if (FORM.test(contentType) && isExactObject(value)) return { contentType, text: formOf(body, value) };
  if (JSON_LINES.test(contentType) && typeof value === "object")
    return {
      contentType,
      text: [value]
        .flat()
        .map((item) => `${stringifyExact(item)}\n`)
        .join(""),
    };
  // A file's content is sent as it is, whatever its type.
  const isJson = isJsonType(contentType) && schema.format !== "binary";
  return { contentType, text: isJson ? stringifyExact(value) : textOf(value) };
}
