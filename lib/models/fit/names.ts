// Names that a provider takes. Each is computed from true names alone, so it is the same after a restart and in a fork.
import { createHash } from "node:crypto";
import { createRequire } from "node:module";
import type anyAscii from "any-ascii";
import type { Limits } from "../habits/tool-limits";

export interface NameRule {
  legal: RegExp;
  refused: RegExp;
  /** A name in another script always gets a hash. Many sound alike, and one must not change when it meets another. */
  hashesRespelt?: true;
}

const LONGEST = 64;

/** For tools, speakers and output formats, at OpenAI and Anthropic. */
export const COMMON_NAME: NameRule = { legal: /^[\w-]{1,64}$/, refused: /[^\w-]/g, hashesRespelt: true };
const GEMINI_TOOL: NameRule = { ...COMMON_NAME, legal: /^[A-Za-z_][\w-]{0,63}$/ };
const GEMINI_ARGUMENT: NameRule = { legal: /^[A-Za-z_]\w{0,63}$/, refused: /\W/g };
const ANTHROPIC_ARGUMENT: NameRule = { legal: /^[\w.-]{1,64}$/, refused: /[^\w.-]/g };

/** A server that refused a schema may have meant a name in it. */
function wantsPlainNames(limits: Limits): boolean {
  return limits.has("plain_names") || limits.has("plain_schemas");
}

export function toolRule(limits: Limits): NameRule {
  return wantsPlainNames(limits) ? GEMINI_TOOL : COMMON_NAME;
}

/** Undefined where any name will do. */
export function argumentRule(limits: Limits): NameRule | undefined {
  if (wantsPlainNames(limits)) return GEMINI_ARGUMENT;
  return limits.has("ascii_arguments") ? ANTHROPIC_ARGUMENT : undefined;
}

export function isAscii(text: string): boolean {
  return !/\P{ASCII}/u.test(text);
}

let transliterate: typeof anyAscii | undefined;

/** The tables are half a megabyte, and most teams never need them. */
function inLatinLetters(name: string): string {
  if (isAscii(name)) return name;
  transliterate ??= createRequire(import.meta.url)("any-ascii").default as typeof anyAscii;
  return transliterate(name);
}

function spelled(name: string, { legal, refused }: NameRule): string {
  const text = inLatinLetters(name).replace(refused, " ").trim().replaceAll(" ", "_") || "unnamed";
  return legal.test(text.charAt(0)) ? text : `_${text}`;
}

/** A legal name that ends in a hash of the true one. A long name loses its middle, since its end tends to tell it apart. */
export function hashedName(name: string, rule: NameRule, attempt = 0): string {
  const hash = createHash("sha256").update(`${attempt} ${name}`).digest("hex").slice(0, 6);
  const text = spelled(name, rule);
  const half = (LONGEST - hash.length - 2) / 2;
  return `${text.length > 2 * half + 1 ? `${text.slice(0, half)}_${text.slice(-half)}` : text}_${hash}`;
}

/** The most readable legal name. Two true names may share it. */
export function nearestName(name: string, rule: NameRule): string {
  if (rule.legal.test(name)) return name;
  const text = spelled(name, rule);
  return text.length > LONGEST || (rule.hashesRespelt && !isAscii(name)) ? hashedName(name, rule) : text;
}

/** A different legal name for each of `names` that needs one, whatever their order. A legal name is never moved. */
export function fitNames(
  names: Iterable<string>,
  rule: NameRule,
  reserved: Iterable<string> = [],
): Map<string, string> {
  const all = [...new Set(names)];
  const wanted = new Map(all.flatMap((name) => (rule.legal.test(name) ? [] : [[name, nearestName(name, rule)]])));
  const taken = new Set([...all, ...reserved]);
  const claims = new Map<string, number>();
  for (const name of wanted.values()) claims.set(name, (claims.get(name) ?? 0) + 1);

  const fitted = new Map<string, string>();
  for (const [name, nearest] of [...wanted].sort(([left], [right]) => (left < right ? -1 : 1))) {
    let free = claims.get(nearest) === 1 ? nearest : hashedName(name, rule);
    for (let attempt = 0; taken.has(free); attempt++) free = hashedName(name, rule, attempt);
    taken.add(free);
    fitted.set(name, free);
  }
  return fitted;
}
