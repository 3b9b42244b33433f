// The parameters that a request can do without, and how a refusal names one. No list of them is kept, so a parameter
// or a model that is newer than this release is treated like any other.
import { getAt, isObject, type JsonObject, setAt } from "@/lib/base/json";
import type { Fault } from "../transport/fault";
import { REJECTED } from "./habits";

/** A field of the body, or a field of one that is an object, such as `reasoning.effort`. */
export type Parameter = [string] | [string, string];

/** Without these it would be another request. A refused output format is asked for in words instead. */
const ESSENTIAL = new Set(["model", "messages", "input", "system", "tools", "response_format", "format"]);

/** Refusals that mean a parameter and do not use its name. */
const OTHER_NAMES = new Map([
  ["thinking.block_binding", /thinking-binding-controls|anthropic-beta|beta flag/i],
  ["think", /not support thinking/],
]);

/** The inner fields of an object come before the object itself. */
export function optionalParameters(body: object, required: string[] = []): Parameter[] {
  return Object.entries(body as JsonObject).flatMap(([name, value]): Parameter[] => {
    if (value === undefined || ESSENTIAL.has(name) || required.includes(name)) return [];
    const inner = Object.entries(isObject(value) ? value : {}).flatMap(([key, item]) =>
      item === undefined ? [] : key,
    );
    const fields = inner.filter((key) => key !== "type" && !ESSENTIAL.has(key)).map((key): Parameter => [name, key]);
    return inner.some((key) => ESSENTIAL.has(key)) ? fields : [...fields, [name]];
  });
}

export function withoutParameters<Body extends object>(body: Body, parameters: Parameter[]): Body {
  // The API refuses these options without the stream.
  const all = parameters.flatMap((path): Parameter[] => (path[0] === "stream" ? [path, ["stream_options"]] : [path]));
  return all.reduce((result, path) => {
    if (getAt(result, path) === undefined) return result;
    const rest = setAt(result, path, undefined);
    const holder = rest[path[0]];
    const isEmptied = isObject(holder) && Object.values(holder).every((value) => value === undefined);
    return isEmptied ? setAt(rest, [path[0]], undefined) : rest;
  }, body as JsonObject) as Body;
}

/** Matches `presence_penalty` and `presencePenalty`. */
function spellingsOf(name: string): string {
  return name.replace(/\W/g, "\\$&").replaceAll("_", "_?");
}

/** An ordinary word such as `stop` or `user` counts only where the sentence treats it as a name. */
function mentionOf(name: string): RegExp {
  const word = String.raw`(?<![\w-]|(?<!\bbody)\.)${spellingsOf(name)}(?![\w-])`;
  if (name.includes("_") || name === "temperature") return new RegExp(word, "i");
  const before = String.raw`(?:(?:param(?:eter)?|argument|field|property|option)s?\b[^.:]{0,30}: ?|(?:param(?:eter)?|argument|field|support) )`;
  const after = String.raw`(?::|\.\w| (?:param(?:eter)?|argument|field)\b| (?:is|are) (?:not |un)(?:supported|allowed))`;
  return new RegExp(`(?<!role )['"\`]${word}['"\`](?! role)|${before}${word}|${word}${after}`, "i");
}

/** Where the refusal's words first name the parameter, or -1. */
function placeIn(words: string, path: Parameter): number {
  const [name, field] = path;
  // Anthropic puts an object's type into the path, as in `thinking.adaptive.display`.
  const dotted = field && new RegExp(String.raw`\b${spellingsOf(name)}(\.\w+)?\.${spellingsOf(field)}\b`);
  const signs = [dotted, OTHER_NAMES.get(path.join(".")), mentionOf(field ?? name)];
  return signs.map((sign) => (sign ? words.search(sign) : -1)).find((place) => place >= 0) ?? -1;
}

/** These name a parameter, such as the limit of a reply, when it is the conversation that is too long. */
const TOO_LONG = /context.(length|size|window|limit)|prompt is too long/i;

/** The one of `parameters` that the refusal is about, if any. */
export function refusedParameter(fault: Fault, optional: Parameter[]): Parameter | undefined {
  const { status, parameter: named, words } = fault;
  // llama.cpp refuses with 500.
  const isAboutRequest = status === 400 || status === 422 || (status === 500 && /unsupported param/i.test(words));
  if (!isAboutRequest || TOO_LONG.test(words)) return undefined;
  // Some refusals advise leaving `store` out, and the provider would then keep the conversation.
  const parameters = optional.filter(([name]) => name !== "store" || REJECTED.test(words));
  if (named) {
    const steps = named.split(/[.[]/);
    const exact = parameters.find((path) => path.every((step, index) => step === steps[index]));
    if (exact || ESSENTIAL.has(steps[0] ?? "")) return exact;
  }
  const places = parameters.map((parameter) => ({ parameter, place: placeIn(words, parameter) }));
  const mentioned = places.filter(({ place }) => place >= 0).sort((left, right) => left.place - right.place);
  return mentioned[0]?.parameter;
}

/** Such a refusal, as of thinking beside an edited message, says nothing of the next conversation. */
export function isAboutConversation({ words }: Fault): boolean {
  return /^(body\.)?(messages|input)[.[]/.test(words);
}
