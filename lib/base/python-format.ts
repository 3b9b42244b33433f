// Python's `str.format`, in which AutoGen's prompts, tool summaries and structured messages are written.
import { TeamwrightError } from "./errors";
import { getAt, type Json } from "./json";
import { pythonAscii, pythonRepr, pythonStr } from "./python-text";

/** An escaped brace, or `{name[key]!conversion:spec}`. */
const PART = /\{\{|\}\}|\{([\p{L}\p{N}_]+)((?:\[[^\]{}]+\])*)(?:!([rsa]))?(?::([^{}]*))?\}/gu;
const SPEC =
  /^(?:(?<fill>.)?(?<align>[<>^]))?(?<sign>[-+ ])?(?<zero>0)?(?<width>\d{1,3})?(?<group>[,_])?(?:\.(?<precision>\d{1,6}))?(?<type>[sdf%])?$/u;
const CONVERSIONS: Record<string, (value: Json) => string> = { r: pythonRepr, s: pythonStr, a: pythonAscii };
/** More than a float holds. */
const MOST_DECIMALS = 20;
/** A short template can repeat a long value without end. */
const MOST_CHARACTERS = 20_000_000;

type Spec = Partial<Record<"fill" | "align" | "sign" | "zero" | "width" | "group" | "precision" | "type", string>>;

/** Python rounds a value that lies exactly half-way to the even digit, where `toFixed` rounds it up. */
function fixed(size: number, decimals: number): string {
  const isHalfWay = Number.isInteger(size * 2 ** (decimals + 1)) && !Number.isInteger(size * 2 ** decimals);
  if (!isHalfWay) return size.toFixed(decimals);
  const exact = size.toFixed(decimals + 1);
  const cut = exact.slice(0, -1).replace(/\.$/, "");
  return Number(cut.at(-1)) % 2 ? size.toFixed(decimals) : cut;
}

function digitsOf(size: number, { precision, type }: Spec): string | undefined {
  const decimals = Math.min(Number(precision ?? 6), MOST_DECIMALS);
  if (type === "f") return fixed(size, decimals);
  if (type === "%") return `${fixed(size * 100, decimals)}%`;
  if (precision === undefined) return type === "s" ? undefined : pythonRepr(size);
  return type ? undefined : pythonRepr(Number(size.toPrecision(Math.max(decimals, 1))));
}

/** The first characters as Python counts them, without reading the rest. */
function leading(text: string, count: number): string[] {
  return [...text.slice(0, 2 * count)].slice(0, count);
}

function pad(text: string, { fill, zero, width }: Spec, align: string): string {
  const gap = Math.max(0, Number(width ?? 0) - leading(text, Number(width ?? 0)).length);
  const before = align === "<" ? 0 : align === ">" ? gap : Math.floor(gap / 2);
  const filler = fill ?? zero ?? " ";
  return filler.repeat(before) + text + filler.repeat(gap - before);
}

function formatNumber(value: number, spec: Spec): string | undefined {
  const { align, sign = "-", zero, width, group = "" } = spec;
  const digits = digitsOf(Math.abs(value), spec)?.replace(/^\d+/, (whole) => whole.replace(/\B(?=(\d{3})+$)/g, group));
  if (digits === undefined) return undefined;
  const prefix = value < 0 ? "-" : sign.replace("-", "");
  if (zero && !align) return prefix + digits.padStart(Number(width ?? 0) - prefix.length, "0");
  return pad(prefix + digits, spec, align ?? ">");
}

function formatValue(value: Json, written: string): string | undefined {
  const spec: Spec | undefined = SPEC.exec(written)?.groups;
  if (!spec) return undefined;
  if (typeof value === "number") return formatNumber(value, spec);
  const text = pythonStr(value);
  const kept = spec.precision && (spec.type ?? "s") === "s" ? leading(text, Number(spec.precision)).join("") : text;
  return pad(kept, spec, spec.align ?? "<");
}

function itemOf(value: Json | undefined, key: string): Json | undefined {
  return typeof value === "string" ? leading(value, Number(key) + 1)[Number(key)] : getAt(value, [key]);
}

/** The names of the fields in a format string. */
export function formatFields(template: string): string[] {
  const parts = [...template.matchAll(PART)].filter(([, , , , spec = ""]) => SPEC.test(spec));
  return [...new Set(parts.flatMap(([, name]) => name ?? []))];
}

/** A field that `values` lacks, or whose format is not known here, is left as it stands. */
export function pythonFormat(template: string, values: Record<string, Json | undefined>): string {
  let length = 0;
  const counted = (text: string): string => {
    length += text.length;
    if (length <= MOST_CHARACTERS) return text;
    const message = `The fields of a format string come to more than ${MOST_CHARACTERS.toLocaleString("en")} characters; repeat fewer of them.`;
    throw new TeamwrightError("too_large", message);
  };
  return template.replace(PART, (match, name: string | undefined, keys: string, conversion = "", spec = "") => {
    if (name === undefined) return match.charAt(0);
    const value = (keys.match(/[^[\]]+/g) ?? []).reduce(itemOf, getAt(values, [name]));
    if (value === undefined) return match;
    const whole = CONVERSIONS[conversion]?.(value) ?? value;
    return formatValue(typeof whole === "number" ? whole : counted(pythonStr(whole)), spec) ?? match;
  });
}
