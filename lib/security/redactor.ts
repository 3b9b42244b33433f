const MASK = "[redacted]";
/** Shorter values are placeholders such as "ollama", and masking them would spoil ordinary text. */
const MIN_LENGTH = 8;

/** Masks known secret values in whatever models, tools and servers return. */
export class Redactor {
  private values: string[] = [];
  /** The frozen objects that hold no secret. A history is sent again at every turn, and searched once. */
  private clean = new WeakSet<object>();

  add(value: string): void {
    const forms = [value, value.replace(/^(bearer|basic) /i, "")].flatMap((form) => [
      form,
      JSON.stringify(form).slice(1, -1),
      encodeURIComponent(form.toWellFormed()),
      // A query's own encoding differs for a space and for marks such as ~.
      String(new URLSearchParams({ "": form })).slice(1),
    ]);
    const all = new Set([...this.values, ...forms.filter((form) => form.length >= MIN_LENGTH)]);
    if (all.size === this.values.length) return;
    this.values = [...all].sort((left, right) => right.length - left.length);
    this.clean = new WeakSet();
  }

  text(text: string): string {
    return this.isIn(text) ? this.values.reduce((result, value) => result.replaceAll(value, MASK), text) : text;
  }

  /** Masks a file's content, whatever its format. Latin-1 maps bytes to characters one to one. */
  bytes(bytes: Buffer): Buffer {
    const found = this.values.filter((value) => bytes.includes(value));
    if (!found.length) return bytes;
    const mask = (text: string, value: string): string => text.replaceAll(Buffer.from(value).toString("latin1"), MASK);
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
