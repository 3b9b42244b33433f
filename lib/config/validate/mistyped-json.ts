// A form keeps what is not valid JSON as text, so a typo in a model's free-form field would be sent with no warning.
import { isObject, type Json, type JsonObject, type Path, parseJson } from "@/lib/base/json";

const FREE_FORM_FIELDS = ["extra_body", "options", "response_format", "stream_options", "logit_bias"];

/** The start of an object or a list, or Python's words for a flag. Templates and tokens such as `[INST]` do not match. */
const LIKE_JSON = /^\{\s*["'“‘]?[\w.-]+["'”’]?\s*[:=]|^\[\s*(["'“‘{]|[\w.-]+\s*,)|^(True|False)$/;

function mistypedIn(value: Json | undefined, path: Path): Path[] {
  if (typeof value === "string") return LIKE_JSON.test(value.trim()) && parseJson(value) === undefined ? [path] : [];
  if (Array.isArray(value)) return value.flatMap((item, index) => mistypedIn(item, [...path, index]));
  return isObject(value) ? Object.entries(value).flatMap(([key, item]) => mistypedIn(item, [...path, key])) : [];
}

/** Warnings about the texts in a model's config that were probably meant as JSON. Paths start at the config. */
export function mistypedJsonWarnings(config: JsonObject): [Path, string][] {
  return FREE_FORM_FIELDS.flatMap((name) => mistypedIn(config[name], [name])).map((path) => [
    path,
    `“${path.join(".")}” looks like JSON but is not valid, so it is sent as text; put names and texts in double quotes, and write true and false in lower case.`,
  ]);
}
