import { isObject } from "@/lib/config/json";

const MASK = "[redacted]";
/** Shorter values are placeholders such as "ollama", and masking them would spoil ordinary text. */
const MIN_LENGTH = 8;

/** Masks known secret values in whatever comes back from the world. */
export class Redactor {
  private values: string[] = [];

  add(value: string): void {
    const forms = [value, value.replace(/^(bearer|basic) /i, "")].flatMap((form) => [
      form,
      JSON.stringify(form).slice(1, -1),
      encodeURIComponent(form.toWellFormed()),
    ]);
    const all = new Set([...this.values, ...forms.filter((form) => form.length >= MIN_LENGTH)]);
    this.values = [...all].sort((left, right) => right.length - left.length);
  }

  text(text: string): string {
    return this.values.reduce((result, value) => result.replaceAll(value, MASK), text);
  }

  /** Masks a file's content, whatever its format. Latin-1 maps bytes to characters one to one. */
  bytes(bytes: Buffer): Buffer {
    const found = this.values.filter((value) => bytes.includes(value));
    if (!found.length) return bytes;
    const mask = (text: string, value: string): string => text.replaceAll(Buffer.from(value).toString("latin1"), MASK);
    return Buffer.from(found.reduce(mask, bytes.toString("latin1")), "latin1");
  }

  deep<Value>(value: Value): Value {
    if (!this.values.length) return value;
    if (typeof value === "string") return this.text(value) as Value;
    if (Array.isArray(value)) return value.map((item) => this.deep(item)) as Value;
    if (!isObject(value)) return value;
    return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, this.deep(item)])) as Value;
  }

  /** For text that arrives in pieces: an ending that could be the start of a secret waits for the next piece. */
  stream(send: (text: string) => void): { write(text: string): void; end(): void } {
    let held = "";
    const isStartOfSecret = (ending: string): boolean => this.values.some((value) => value.startsWith(ending));
    return {
      write: (piece) => {
        const text = this.text(held + piece);
        let cut = Math.max(0, text.length - (this.values[0]?.length ?? 0));
        while (cut < text.length && !isStartOfSecret(text.slice(cut))) cut++;
        held = text.slice(cut);
        if (cut > 0) send(text.slice(0, cut));
      },
      end: () => {
        if (held) send(held);
        held = "";
      },
    };
  }
}
