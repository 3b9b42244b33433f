// Credentials that are part of a longer value, such as an address or a command's argument.
import { getAt, type Json, type JsonObject, type Path } from "@/lib/base/json";
import { isSensitiveName } from "./key-names";
import { keysInAddress, keysInArgument, REMOVED, replaceSpans, type Span, vendorKeys } from "./key-spans";
import { referencesIn } from "./references";

export interface CredentialField {
  path: Path;
  value: string;
  /** The secrets that it refers to. */
  secrets: string[];
  /** Where it has a key written out. */
  keys: Span[];
  /** The value says more than its credentials, so only they are ever taken out of it. */
  isPart?: true;
}

const ADDRESS = /^[a-z][\w+.-]*:\/\/\S+$/i;

/** The address at `path`, as a credential field. A reference may stand in its path and its query. */
export function addressField(config: JsonObject, path: Path): CredentialField[] {
  const value = getAt(config, path);
  if (typeof value !== "string") return [];
  // A password before the host is refused, and the message that says so needs to see it.
  const start = /^[^/]*\/\/[^/?#]*/.exec(value)?.[0].length ?? 0;
  const keys = keysInAddress(value).filter(([at]) => at >= start);
  return [{ path, value, secrets: referencesIn(value.slice(start)), keys, isPart: true }];
}

/** A shorter value, such as `token: ETH`, is a word. */
const PLAIN_KEY = /^((?:bearer|basic) )?[^\s{}]{8,}$/i;

/** A step's argument or a bound one, whose name or scheme says that all of it is a key. */
function keyAsArgument(text: string, path: Path): Span | undefined {
  const [whole, scheme = ""] = (path.includes("arguments") && PLAIN_KEY.exec(text)) || [];
  const name = String(path.at(-1));
  const isKey = /^bearer/i.test(scheme) || (isSensitiveName(name) && !/page|next|continuation/i.test(name));
  return whole && isKey && text.slice(scheme.length) !== REMOVED ? [scheme.length, text.length] : undefined;
}

function keysIn(text: string, path: Path, list: Json[] | undefined): Span[] {
  const asArgument = keyAsArgument(text, path);
  if (asArgument) return [asArgument];
  if (list && path.at(-2) === "args") return keysInArgument(list, Number(path.at(-1)));
  if (ADDRESS.test(text)) return keysInAddress(text, undefined, path.at(-1) === "base_url" ? "plain" : "secret");
  return path.at(-1) === "path" && text.startsWith("/") ? keysInAddress(text, "", "plain") : vendorKeys(text);
}

/** For where no reference can stand in: each text that holds a key, and what it is with `REMOVED` in the key's place. */
export function embeddedKeys(
  value: Json | undefined,
  path: Path = [],
  list?: Json[],
): { path: Path; scrubbed: string }[] {
  if (typeof value === "string") {
    const keys = keysIn(value, path, list);
    return keys.length ? [{ path, scrubbed: replaceSpans(value, keys, () => REMOVED) }] : [];
  }
  if (Array.isArray(value)) return value.flatMap((item, index) => embeddedKeys(item, [...path, index], value));
  if (typeof value !== "object" || value === null) return [];
  return Object.entries(value).flatMap(([key, item]) => embeddedKeys(item, [...path, key]));
}
