// Reading an OpenAPI 3 or Swagger 2 document, and finding the server that it names.

import { TeamwrightError } from "@/lib/base/errors";
import { getAt, isObject, type Json, type JsonObject, parseJson as parseStrictJson, textOf } from "@/lib/base/json";
import { assertJsonLimits, maxFetchedJsonValues } from "@/lib/base/json/limits";
import { spendOnJson } from "@/lib/base/step-limit";
import { assertShallow } from "../parse/limits";
import { recordSpellings } from "../parse/numbers";
import { parseJson } from "../parse/parse-json";
import { parseYaml } from "../parse/parse-yaml";
import { schemasIn } from "../schema/json-schema";

export const SPEC_NAME = "The OpenAPI spec";
/** A server's address may hold one variable any number of times. */
const LONGEST_VARIABLE = 2000;

/** Validation and consent each ask for the same spec at every edit. */
let latest: { text: string; value: Json } | undefined;

/** The parsers of YAML and of JSON with comments take about a tenth of a second for each megabyte. */
const MOST_LENIENT_MEGABYTES = 2;
/** The slowest parser reads this much in less than a tenth of a second. */
const ALWAYS_QUICK_LENGTH = 50_000;

/** `most` replaces the parsers' limits on values and tokens. */
export function parseLeniently(text: string, most?: number): Json {
  const source = { text: text.replace(/^\uFEFF/, "").replace(/\r\n?/g, "\n"), name: SPEC_NAME };
  return recordSpellings(
    /^\s*\{/.test(source.text) ? parseJson(source, most) : parseYaml(source, "1.2", most),
    SPEC_NAME,
  );
}

/** The built-in parser reads a spec of many megabytes some ten times faster than the others. */
function parseStrictly(text: string): Json | undefined {
  if (latest?.text === text) return latest.value;
  if (/^\s*[{[]/.test(text)) assertJsonLimits(text, SPEC_NAME, maxFetchedJsonValues());
  const value = parseStrictJson(text.replace(/^\uFEFF/, ""));
  if (value === undefined) return undefined;
  assertShallow(value, SPEC_NAME);
  latest = { text, value };
  return value;
}

export function readsQuickly(text: string): boolean {
  return text.length <= ALWAYS_QUICK_LENGTH || parseStrictly(text) !== undefined;
}

function parse(text: string): Json {
  const strict = parseStrictly(text);
  if (strict !== undefined) return strict;
  if (text.length > MOST_LENIENT_MEGABYTES * 1024 * 1024) {
    const message = `${SPEC_NAME} is larger than ${MOST_LENIENT_MEGABYTES} MB and is not strict JSON; give its address, or give it as JSON without comments.`;
    throw new TeamwrightError("too_large", message);
  }
  latest = { text, value: parseLeniently(text) };
  return latest.value;
}

export function readSpec(written: string | JsonObject): JsonObject {
  const spec = typeof written === "string" ? parse(written) : written;
  if (isObject(spec) && (spec.openapi ?? spec.swagger) && isObject(spec.paths)) return spec;
  throw new TeamwrightError(
    "invalid_team",
    `${SPEC_NAME} has no "openapi" version or no "paths"; give the whole document, as JSON or YAML.`,
  );
}

/** The servers of a spec, a path or an operation, with their variables at their defaults. They may be relative. */
export function serversOf(holder: JsonObject): string[] {
  if (holder.swagger) {
    const listed = Array.isArray(holder.schemes) ? holder.schemes : [];
    const schemes = ["https", "http"].filter((scheme) => !listed.length || listed.includes(scheme));
    const [host, path] = [textOf(holder.host), textOf(holder.basePath)?.replace(/^\/?/, "/") ?? "/"];
    return host ? schemes.map((scheme) => `${scheme}://${host}${path}`) : [path];
  }
  return schemasIn(spendOnJson(holder.servers)).flatMap(
    ({ url, variables }) =>
      textOf(url)?.replace(/\{([^{}]+)\}/g, (slot, name: string) =>
        String(getAt(variables, [name, "default"]) ?? getAt(variables, [name, "enum", 0]) ?? slot).slice(
          0,
          LONGEST_VARIABLE,
        ),
      ) ?? [],
  );
}

/** An address with a password in it is refused, since nothing would keep that secret. */
export function isWebAddress(address: string | undefined): address is string {
  return address !== undefined && /^https?:\/\/[^/@{}]+(\/|$)/i.test(address) && URL.canParse(address);
}
