// Reading an OpenAPI 3 or Swagger 2 document, and finding the server that it names.
import { textOf } from "../component";
import { TeamwrightError } from "../errors";
import { recordSpellings } from "../files/numbers";
import { parseJson } from "../files/parse-json";
import { parseYaml } from "../files/parse-yaml";
import { getAt, isObject, type Json, type JsonObject } from "../json";

const NAME = "The OpenAPI spec";

/** Validation and consent each ask for the same spec at every edit. */
let latest: { text: string; value: Json } | undefined;

function parse(text: string): Json {
  if (latest?.text === text) return latest.value;
  const source = { text: text.replace(/^\uFEFF/, "").replace(/\r\n?/g, "\n"), name: NAME };
  const parsed = /^\s*\{/.test(source.text) ? parseJson(source) : parseYaml(source, "1.2");
  latest = { text, value: recordSpellings(parsed, NAME) };
  return latest.value;
}

export function readSpec(written: string | JsonObject): JsonObject {
  const spec = typeof written === "string" ? parse(written) : written;
  if (isObject(spec) && (spec.openapi ?? spec.swagger) && isObject(spec.paths)) return spec;
  throw new TeamwrightError(
    "invalid_team",
    `${NAME} has no "openapi" version or no "paths"; give the whole document, as JSON or YAML.`,
  );
}

/** The first server of a spec, a path or an operation, with its variables at their defaults. It may be relative. */
export function serverOf(holder: JsonObject): string | undefined {
  if (holder.swagger) {
    const schemes = Array.isArray(holder.schemes) ? holder.schemes : [];
    const scheme = schemes.includes("http") && !schemes.includes("https") ? "http" : "https";
    const host = textOf(holder.host);
    return `${host ? `${scheme}://${host}` : ""}${textOf(holder.basePath) ?? "/"}`;
  }
  const server = getAt(holder, ["servers", 0]);
  return textOf(getAt(server, ["url"]))?.replace(/\{([^{}]+)\}/g, (slot, name: string) =>
    String(getAt(server, ["variables", name, "default"]) ?? slot),
  );
}

/** An address with a password in it is refused, since nothing would keep that secret. */
export function isWebAddress(address: string | undefined): address is string {
  return address !== undefined && /^https?:\/\/[^/@{}]+(\/|$)/i.test(address) && URL.canParse(address);
}
