// Liquid, less whatever reads a file, the clock or chance, or runs text as an expression. All of its work counts steps.
import { type Context, type FilterImplOptions, Liquid, type Template, toValue } from "liquidjs";
import type { Json } from "@/lib/base/json";
import { stringifyExact } from "@/lib/base/json/exact";
import { spendOnJson, spendSteps } from "@/lib/base/step-limit";
import { exactOf } from "./long-integers";
import { asText, jsonIn } from "./values";

export const TAGS = "for break continue if unless case assign capture raw comment #".split(" ");
const TEXT_FILTERS = `append prepend upcase downcase capitalize strip lstrip rstrip strip_newlines replace replace_first
  remove remove_first split truncate truncatewords escape url_encode`.split(/\s+/);
const OTHER_FILTERS =
  `default json date join size first last map where reject find group_by sort sort_natural reverse uniq
  compact concat slice sum plus minus times divided_by modulo round ceil floor abs at_least at_most`.split(/\s+/);
export const FILTERS = [...TEXT_FILTERS, ...OTHER_FILTERS];

type Handler = Extract<FilterImplOptions, (...parts: never[]) => unknown>;

const originals = new WeakMap<object, string>();

/** JSON text as the list or object that it holds, for loops and filters. It is still written as the text that it was. */
export function opened(value: Json | undefined): Json | undefined {
  const data = typeof value === "string" ? jsonIn(value) : undefined;
  if (!data) return value;
  originals.set(data, value as string);
  return data;
}

/** Undoes `opened`. */
export function closed(value: Json | undefined): Json | undefined {
  return typeof value === "object" && value !== null ? (originals.get(value) ?? value) : value;
}

function written(value: Json | undefined): string {
  return asText(closed(spendOnJson(value)));
}

/** What a placeholder gave, as opposed to the template's own text. */
export class Filled {
  constructor(readonly value: Json | undefined) {}

  toString(): string {
    return written(this.value);
  }
}

/** Only these forms mean the same moment on every machine. A time without a zone is in UTC. */
function moment(value: Json, context: Context): Json {
  if (value === "now" || value === "today") return context.getSync(["run", "time"]) as Json;
  const text = String(value);
  if (/^(\d+|\d{4}-\d\d-\d\d)$/.test(text)) return value;
  const [, day, time, zone = "Z"] = /^(\d{4}-\d\d-\d\d)[T ]([\d:.]+)(Z|[+-]\d\d:?\d\d)?$/.exec(text) ?? [];
  if (!day) throw new Error("the date filter takes a time in ISO form, or seconds since 1970");
  return `${day}T${time}${zone}`;
}

function checkDateFormat(format: string): void {
  spendSteps(500 + 20 * format.length);
  const [local] = format.match(/%[-_0^#:]*\d*[EO]?./g)?.filter((part) => /[cxX]$/.test(part)) ?? [];
  if (local) throw new Error(`${local} differs from one machine to the next`);
}

function adapted(name: string, own: Handler): Handler {
  return function (value: Json, ...rest: Json[]) {
    spendSteps(10);
    spendOnJson([value, rest]);
    if (TEXT_FILTERS.includes(name)) {
      const texts = rest.map((part) => (typeof part === "object" ? written(part) : part));
      return own.call(this, written(value), ...texts);
    }
    // Liquid would also replace `false`, so that a switch could not be turned off.
    if (name === "default" && value === false) return value;
    if (name === "json") return stringifyExact(exactOf(value), Number(rest[0] ?? 0));
    if (name === "date") {
      checkDateFormat(String(rest[0] ?? ""));
      return own.call(this, moment(value, this.context), ...rest);
    }
    const result = own.call(this, name === "join" && Array.isArray(value) ? value.map(written) : value, ...rest);
    if (typeof result === "number" && !Number.isFinite(result)) throw new Error(`the ${name} filter gives no number`);
    return result;
  };
}

function createLiquid(): Liquid {
  const liquid = new Liquid({
    strictVariables: true,
    strictFilters: true,
    lenientIf: true,
    ownPropertyOnly: true,
    timezoneOffset: 0,
    locale: "en-US",
    outputEscape: (value: Json) => new Filled(toValue(value)) as unknown as string,
  });
  for (const name of Object.keys(liquid.tags)) if (!TAGS.includes(name)) delete liquid.tags[name];
  for (const [name, own] of Object.entries(liquid.filters)) {
    if (FILTERS.includes(name)) liquid.registerFilter(name, adapted(name, own as Handler));
    else liquid.unregisterFilter(name);
  }
  const { operators } = liquid.options;
  const contains = operators.contains as (whole: unknown, part: unknown, context: Context) => boolean;
  liquid.options.operators = {
    ...operators,
    contains: (whole: Json, part: Json, context: Context) => contains(closed(whole), closed(part), context),
  };
  return liquid;
}

let instance: Liquid | undefined;

export function liquid(): Liquid {
  instance ??= createLiquid();
  return instance;
}

/** Text that has neither mark is itself, and never loads Liquid. */
export function isTemplate(text: string): boolean {
  return text.includes("{{") || text.includes("{%");
}

export function spendOnParsing(text: string): void {
  const marks = text.split(/\{[{%]/).length;
  // Liquid takes each token off the front of a list.
  spendSteps(text.length / 2 + marks * 50 + marks ** 2 / 50);
}

export function parse(text: string): Template[] {
  spendOnParsing(text);
  return liquid().parse(text);
}

export function childrenOf(node: Template): Template[] {
  return (node.children?.(false, true).next().value ?? []) as Template[];
}

/** Liquid's reason, without the place that it adds. */
export function reasonOf(error: Error): string {
  return error.message.replace(/, line:\d+, col:\d+$/, "").slice(0, 200);
}
