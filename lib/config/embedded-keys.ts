// Keys that are part of a longer value, where no reference can stand in: an address, a command line, code.
import { isSensitiveName } from "./credentials";
import type { Json, Path } from "./json";

export const REMOVED = "REMOVED";

/** The prefixes that OpenAI, Anthropic, Groq, GitHub, Hugging Face, Slack, Google and AWS give their keys. */
const VENDOR_KEY =
  /\b(?:(?:sk-|gsk_|gh[pousr]_|github_pat_|hf_|xox[abp]-|AIza)(?=[\w-]{0,40}\d)[\w-]{20,}|AKIA[A-Z\d]{16}\b)/g;
const ADDRESS = /^[a-z][\w+.-]*:\/\/\S+$/i;
const FLAG_OR_SETTING = /^(-{0,2}[\w-]+)(=|: )(.+)$/;

/** A placeholder, such as `{key}` in an HTTP tool's path or `${NAME}`, is not a key. */
function removed(value: string): string {
  return /^\$?\{\w+\}$/.test(value) ? value : REMOVED;
}

function scrubAddress(address: string): string {
  return address
    .replace(/^([^/]*\/\/[^/:]*:)([^/]+)@/, (_, start: string, password: string) => `${start}${removed(password)}@`)
    .replace(/([?&])([\w-]+)=([^&#]+)/g, (whole, mark: string, name: string, value: string) =>
      isSensitiveName(name) || /^(key|sig)$/i.test(name) ? `${mark}${name}=${removed(value)}` : whole,
    );
}

function scrubArgument(argument: string, previous: Json | undefined): string {
  const followsFlag = typeof previous === "string" && /^--[\w-]+$/.test(previous) && isSensitiveName(previous.slice(2));
  if (followsFlag && !argument.startsWith("-")) return removed(argument);
  const [, name, mark, value = ""] = FLAG_OR_SETTING.exec(argument) ?? [];
  return name && isSensitiveName(name.replace(/^-+/, "")) ? `${name}${mark}${removed(value)}` : argument;
}

function scrubText(text: string, path: Path, previous: Json | undefined): string {
  const outer = path.at(-2) === "args" ? scrubArgument(text, previous) : text;
  const isAddress = ADDRESS.test(outer) || (path.at(-1) === "path" && outer.startsWith("/"));
  return (isAddress ? scrubAddress(outer) : outer).replace(VENDOR_KEY, REMOVED);
}

/** Each text that holds a key, and what it is with `REMOVED` in the key's place. */
export function embeddedKeys(
  value: Json | undefined,
  path: Path = [],
  previous?: Json,
): { path: Path; scrubbed: string }[] {
  if (typeof value === "string") {
    const scrubbed = scrubText(value, path, previous);
    return scrubbed === value ? [] : [{ path, scrubbed }];
  }
  if (Array.isArray(value))
    return value.flatMap((item, index) => embeddedKeys(item, [...path, index], value[index - 1]));
  if (typeof value !== "object" || value === null) return [];
  return Object.entries(value).flatMap(([key, item]) => embeddedKeys(item, [...path, key]));
}
