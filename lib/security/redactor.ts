import { secrecyOf } from "./ordinary-words";

const MASK = "[redacted]";
const LABELS = ["password", "key", "token", "secret"].flatMap((name) => [`${name}=`, `${name.toUpperCase()}=`]);
/** What stands before and after a credential. */
const SURROUNDINGS: [before: string, after: string][] = [
  [":", "@"],
  ...["Bearer ", ...LABELS].map((before): [string, string] => [before, ""]),
];

function formsOf(value: string): string[] {
  return [
    value,
    JSON.stringify(value).slice(1, -1),
    encodeURIComponent(value.toWellFormed()),
    // A query's own encoding differs for a space and for marks such as ~.
    String(new URLSearchParams({ "": value })).slice(1),
  ];
}

/** Each text that gives the value away, and what replaces it. */
function masksOf(value: string): [text: string, mask: string][] {
  const bare = value.replace(/^(bearer|basic) /i, "");
  switch (secrecyOf(bare)) {
    case "secret":
      return [value, bare].flatMap(formsOf).map((form) => [form, MASK]);
    case "word":
      return SURROUNDINGS.map(([before, after]) => [before + bare + after, before + MASK + after]);
    case "dummy":
      return [];
  }
}

/** Masks known secret values in whatever models, tools and servers return. */
export class Redactor {
  private readonly masks = new Map<string, string>();
  /** The keys of `masks`, longest first. */
  private values: string[] = [];
  /** The frozen objects that hold no secret. A history is sent again at every turn, and searched once. */
  private clean = new WeakSet<object>();

  add(value: string): void {
    for (const [text, mask] of masksOf(value)) this.masks.set(text, mask);
    if (this.masks.size === this.values.length) return;
    this.values = [...this.masks.keys()].sort((left, right) => right.length - left.length);
    this.clean = new WeakSet();
  }

  text(text: string): string {
    return this.isIn(text)
      ? this.values.reduce((result, value) => result.replaceAll(value, this.maskOf(value)), text)
      : text;
  }

  /** Masks a file's content, whatever its format. Latin-1 maps bytes to characters one to one. */
  bytes(bytes: Buffer): Buffer {
    const found = this.values.filter((value) => bytes.includes(value));
    if (!found.length) return bytes;
    const mask = (text: string, value: string): string =>
      text.replaceAll(Buffer.from(value).toString("latin1"), this.maskOf(value));
    return Buffer.from(found.reduce(mask, bytes.toString("latin1")), "latin1");
  }

  /** What holds no secret is returned as it is, and not copied. */
  deep<Value>(value: Value): Value {
    if (!this.values.length || !this.isIn(value)) return value;
    if (typeof value === "string") return this.text(value) as Value;
    if (Array.isArray(value)) return value.map((item) => this.deep(item)) as Value;
    return Object.fromEntries(Object.entries(value as object).map(([key, item]) => [key, this.deep(item)])) as Value;
  }

  /** For text that arrives in pieces: an ending that could be the start of a secret waits for the next piece. */
  stream(send: (text: string) => void): { write(text: string): void; end(): void } {
    let held = "";
    return {
      write: (piece) => {
        const text = this.text(held + piece);
        const cut = this.possibleStartIn(text);
        held = text.slice(cut);
        if (cut > 0) send(text.slice(0, cut));
      },
      end: () => {
        if (held) send(held);
        held = "";
      },
    };
  }

  private maskOf(value: string): string {
    return this.masks.get(value) ?? MASK;
  }

  private isIn(value: unknown): boolean {
    if (typeof value === "string") return this.values.some((secret) => value.includes(secret));
    if (typeof value !== "object" || value === null || this.clean.has(value)) return false;
    const isFound = (Array.isArray(value) ? value : Object.values(value)).some((item) => this.isIn(item));
    if (!isFound && Object.isFrozen(value)) this.clean.add(value);
    return isFound;
  }

  /** Where the longest ending that could start a secret begins, else the length of the text. */
  private possibleStartIn(text: string): number {
    let start = text.length;
    for (const value of this.values) {
      const first = value.charAt(0);
      let at = text.indexOf(first, text.length - value.length);
      while (at >= 0 && !value.startsWith(text.slice(at))) at = text.indexOf(first, at + 1);
      if (at >= 0) start = Math.min(start, at);
    }
    return start;
  }
}
