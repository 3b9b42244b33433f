// Finds the keys that are part of a longer text: an address, a command's argument, code.
import { isSensitiveSetting } from "./key-names";
import { REFERENCE } from "./references";

export type Span = [start: number, end: number];

/** What stands in an export where a key was. */
export const REMOVED = "REMOVED";

/** The prefixes that OpenAI, Anthropic, Groq, GitHub, Hugging Face, Slack, Google and AWS give their keys. */
const VENDOR_KEY =
  /\b((?:sk-|gsk_|gh[pousr]_|github_pat_|hf_|xox[abp]-|AIza)(?=[\w-]{0,40}\d)[\w-]{20,}|AKIA[A-Z\d]{16}\b)/dg;
/** A reference, a slot such as `{key}` in an HTTP tool's path, and the trace of a key that is gone. */
const NO_KEY = new RegExp(`${REFERENCE.source}|\\{[\\w-]+\\}|${REMOVED}|\\*{3,}`, "g");
const ADDRESS = /\b[a-z][a-z\d+.-]{0,30}:\/\/[^\s"']+/gi;
const PASSWORD = /^[^/]*\/\/[^/:]*:([^/]+)@/dg;
/** Where no port follows the colon, a slash before the @ is part of a password that was not escaped. */
const PASSWORD_WITH_SLASH = /^[^/]*\/\/[^/:@[]*:(?!\d*(?:[/?#]|$)|\$?\{)([^@]+)@/dg;
const PASSPHRASE = /^[\p{L}\p{N} _,.!?'-]+$/u;
/** A user name with no password is a token, as in a git remote or a Sentry address. */
const LONE_USER = /^[^/]*\/\/([^/:@]{16,})@/dg;
/** An address without a scheme, as in `me:password@host:8080` and MySQL's `me:password@tcp(host)/shop`. */
const BARE_PASSWORD = /^[\w.-]+:([^\s/]+)@(?:(?:tcp|unix)\(|[\w.-]+:\d{2,5}(?:\/|$))/dg;
const QUERY_PARAMETER = /[?&]([\w.-]+)=([^&#]+)/dg;
/** `name=value`, `name: value` and `"name": "value"`, and in a script `--name value`. */
const SETTING_NAME = /(?<![\w.?&/-])([\w.-]{1,80})(["']?\s?[=:]\s?(?!\/\/)|(?<=--[\w-]+) (?!-))/g;
const SETTING_VALUE = /(?:"(?:bearer |basic |token )?([^"]*)"|'([^']*)'|(?:bearer |basic |token )?([^\s"',;&]+))/diy;
const AFTER_SCHEME = /\b(?:bearer|basic) ([\w.~+/=-]{8,})/dgi;
/** What a flag such as `--auth` or `--private-key` may hold instead of a key. */
const CHOICE_OR_FILE =
  /^(true|false|none|null|oauth2?|bearer|basic|token|[01])$|^([.~]{1,2}\/|\/[\w.-]+\/|[a-z]:\\|\$)/i;
/** The long id after a plural, as in `/databases/…`, identifies a resource and is not a credential. */
const COLLECTION = /^(?!.*(key|token|secret|server|service|integration|trigger)s$)[a-z_-]{3,}s$/i;

/** `spans` are in order. */
export function replaceSpans(text: string, spans: Span[], write: (key: string) => string): string {
  const pieces = spans.map(
    ([start, end], index) => text.slice(spans[index - 1]?.[1], start) + write(text.slice(start, end)),
  );
  return pieces.join("") + text.slice(spans.at(-1)?.[1]);
}

function spansOf(text: string, pattern: RegExp): Span[] {
  return [...text.matchAll(pattern)].map(({ indices }) => indices?.[1] as Span);
}

function shifted(spans: Span[], by: number): Span[] {
  return spans.map(([start, end]) => [start + by, end + by]);
}

/** In order, joined where they overlap, and without what is no key. A remnant beside a reference is only a prefix. */
function settled(text: string, spans: Span[]): Span[] {
  const marks = new Uint8Array(text.length);
  for (const [start, end] of spans) marks.fill(1, start, end);
  for (const { 0: found, index } of spans.length ? text.matchAll(NO_KEY) : [])
    marks.fill(2, index, index + found.length);
  const result: Span[] = [];
  for (let start = marks.indexOf(1); start >= 0; ) {
    let end = start;
    while (marks[end] === 1) end++;
    if (end - start >= 12 || (marks[start - 1] !== 2 && marks[end] !== 2)) result.push([start, end]);
    start = marks.indexOf(1, end);
  }
  return result;
}

/** Made by a generator, and not of words: a UUID, hex, or letters and digits that change their class often. */
export function looksRandom(text: string): boolean {
  if (/[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}|[\da-f]{20}/i.test(text) && /[a-f]/i.test(text)) return true;
  return (text.match(/[\w-]{16,}/g) ?? []).some((run) => {
    const changes = run.match(/[a-z](?=[A-Z\d])|[A-Z](?=\d)|\d(?=[A-Za-z])/g)?.length ?? 0;
    return changes >= run.length / 4 || /(?=[A-Za-z]*\d)[A-Za-z\d]{28}/.test(run.slice(0, 200));
  });
}

/** Whoever knows a webhook's path can call it, so all that follows the word counts, except a short plain word. */
function keysInPath(address: string): Span[] {
  const [start = "", host = ""] = /^[^/]*\/\/([^/?#]*)/.exec(address) ?? [];
  const path = address.slice(start.length).replace(/[?#].*/s, "");
  let [isHook, previous] = [/^hooks?\.|webhook/i.test(host), ""];
  return [...path.matchAll(/[^/]+/g)].flatMap(({ 0: segment, index }): Span[] => {
    const isWord = /^([a-z]{1,7}|services|incoming|triggers?|workflows|webhooks?|v\d+)$/.test(segment);
    const isAnnounced = isHook || /^(token|key|apikey|secret)$/i.test(previous);
    const isKey = (isAnnounced && !isWord) || (looksRandom(segment) && !COLLECTION.test(previous));
    isHook ||= /(^|[-_]|web)hooks?(\b|b2)/i.test(segment);
    previous = segment;
    return isKey ? [[start.length + index, start.length + index + segment.length]] : [];
  });
}

/** A plus is left out, since a secret's own would be escaped, and the request would change. */
function keysInQuery(address: string): Span[] {
  return [...address.matchAll(QUERY_PARAMETER)].flatMap(({ 1: name = "", 2: value = "", indices }) => {
    const isKey = isSensitiveSetting(name) || /^appid$/i.test(name) || (looksRandom(value) && !/id$/i.test(name));
    return isKey ? shifted(spansOf(value, /([^+]+)/dg), indices?.[2]?.[0] ?? 0) : [];
  });
}

export function vendorKeys(text: string): Span[] {
  return spansOf(text, VENDOR_KEY);
}

/**
 * `address` is whole, or starts at its path and has its `host` elsewhere. A `plain` path is not searched: a model's
 * server often has an account's id there, and a file's path a hash.
 */
export function keysInAddress(address: string, host?: string, path: "secret" | "plain" = "secret"): Span[] {
  const prefix = host === undefined ? "" : `//${host}/`;
  const whole = prefix + address;
  const inLogin = [PASSWORD, PASSWORD_WITH_SLASH, LONE_USER].flatMap((pattern) => spansOf(whole, pattern));
  const inPath = path === "secret" && /^(https?:|wss?:)?\/\//i.test(whole) ? keysInPath(whole) : [];
  const spans = shifted([...inLogin, ...inPath, ...keysInQuery(whole)], -prefix.length).filter(([start]) => start >= 0);
  return settled(address, [...spans, ...vendorKeys(address)]);
}

function keysInSettings(text: string): Span[] {
  const spans: Span[] = [];
  const hasSpaces = /\s/.test(text);
  let searched = 0;
  for (const { 0: head, 1: name = "", 2: mark = "", index } of text.matchAll(SETTING_NAME)) {
    if (index < searched || !isSensitiveSetting(name)) continue;
    SETTING_VALUE.lastIndex = index + head.length;
    const { 3: bare, indices } = SETTING_VALUE.exec(text) ?? { 3: undefined, indices: undefined };
    const span = indices?.[1] ?? indices?.[2] ?? indices?.[3];
    if (!span) continue;
    searched = span[1];
    const isCode = bare !== undefined && (mark.includes(" =") || (hasSpaces && /^[\w.]+[([]/.test(bare)));
    if (!isCode && !CHOICE_OR_FILE.test(text.slice(...span))) spans.push(span);
  }
  return spans;
}

/** Among settings, headers and addresses, however they are strung together. */
export function keysInText(text: string): Span[] {
  const inAddresses = [...text.matchAll(ADDRESS)].flatMap(({ 0: address, index }) =>
    shifted(keysInAddress(address), index),
  );
  const byPattern = [BARE_PASSWORD, AFTER_SCHEME, VENDOR_KEY].flatMap((pattern) => spansOf(text, pattern));
  return settled(text, [...inAddresses, ...keysInSettings(text), ...byPattern]);
}

/**
 * What names the program is never taken for a key, so that a review still shows it. Nor is a whole text with spaces,
 * unless it is plain words after a flag such as `--password`.
 */
export function keysInArgument(args: readonly unknown[], index: number): Span[] {
  const [argument, previous] = [String(args[index]), String(args[index - 1] ?? "")];
  const [, name = previous, value = argument] = /^([\w.-]+)=(?!=*$)(.*)$/s.exec(argument) ?? [];
  const isAssigned = value !== argument;
  const namesProgram = !isAssigned && /^(-y|--yes|-m|-p|--package|--from|--with)?$/.test(previous);
  const isNamed =
    (isAssigned || name.startsWith("-")) && (isSensitiveSetting(name) || name === "-k") && !CHOICE_OR_FILE.test(value);
  const isBare = !namesProgram && /^[\w.+=-]+$/.test(value) && looksRandom(value) && !/id$/i.test(name);
  const isOneValue = !/\s/.test(value) || (/pass(word|wd|phrase)$/i.test(name) && PASSPHRASE.test(value));
  const isKey = (isNamed || isBare) && isOneValue && (isAssigned || !value.startsWith("-"));
  return isKey ? settled(argument, [[argument.length - value.length, argument.length]]) : keysInText(argument);
}
