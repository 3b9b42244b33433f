import type { WebAnswer } from "./protocol";

/** The only function by which the interpreter reaches the host. It takes and returns JSON text. */
type HostCall = (request: string) => string;

type Pairs = [string, string][];

/**
 * Gives a tool its globals, and returns the two functions that the thread calls. It is turned into text and evaluated
 * inside QuickJS, so it may refer to nothing outside itself, and nothing here is a defence: the tool can undo all of it.
 */
export function setUpGuest(callHost: HostCall, load: () => Promise<(...values: unknown[]) => unknown>, mark: string) {
  function ask<Answer>(what: string, details: object = {}): Answer {
    return JSON.parse(callHost(JSON.stringify({ what, ...details })));
  }

  const waiting = new Map<number, (answer: never) => void>();
  let lastId = 0;

  function wait<Answer>(what: string, details: object, then: (answer: Answer) => void): number {
    ask(what, { ...details, id: ++lastId });
    waiting.set(lastId, then);
    return lastId;
  }

  function revive(_key: string, value: unknown): unknown {
    return typeof value === "string" && value.startsWith(mark) ? BigInt(value.slice(mark.length)) : value;
  }

  /** An integer whose digits a number would lose becomes a bigint. */
  function parseExact(text: string): unknown {
    if (!/\d{16}/.test(text)) return JSON.parse(text);
    const marked = text.replace(/"[^"\\]*(?:\\.[^"\\]*)*"?|-?\d[\d.eE+-]*/g, (token) =>
      /^-?\d{15,}[1-9]0*$/.test(token) && !Number.isSafeInteger(Number(token)) ? `"${mark}${token}"` : token,
    );
    return JSON.parse(marked, revive);
  }

  const stringify = JSON.stringify;

  /** The language's own refuses a bigint. This writes its digits. */
  function stringifyExact(value: unknown, replacer?: unknown, indent?: string | number): string | undefined {
    if (Array.isArray(replacer)) return stringify(value, replacer, indent);
    function marking(this: unknown, key: string, given: unknown): unknown {
      const item = typeof replacer === "function" ? replacer.call(this, key, given) : given;
      return typeof item === "bigint" ? mark + item : item;
    }
    return stringify(value, marking, indent)?.replace(new RegExp(`"${mark}(-?\\d+)"`, "g"), "$1");
  }

  function plain(_key: string, value: unknown): unknown {
    if (typeof value === "number" && !Number.isFinite(value)) return String(value);
    if (value instanceof Map) return Object.fromEntries(value);
    return value instanceof Set ? [...value] : value;
  }

  function show(value: unknown): string {
    return typeof value === "object" && !(value instanceof Error) ? JSON.stringify(value, plain) : String(value);
  }

  function pairsOf(init: object): Pairs {
    const pairs = Symbol.iterator in init ? [...(init as Iterable<unknown[]>)] : Object.entries(init);
    return pairs.map(([name, value]) => [String(name), String(value)]);
  }

  class URLSearchParams {
    private pairs: Pairs;

    constructor(
      init: string | object = "",
      private readonly onChange?: (query: string) => void,
    ) {
      this.pairs = typeof init === "string" ? ask("readQuery", { text: init }) : pairsOf(init);
    }

    getAll = (name: string) => this.pairs.filter(([key]) => key === name).map(([, value]) => value);
    get = (name: string) => this.getAll(name)[0] ?? null;
    has = (name: string) => this.get(name) !== null;
    append = (name: string, value: unknown) => this.replace([...this.pairs, [name, String(value)]]);
    delete = (name: string) => this.replace(this.pairs.filter(([key]) => key !== name));
    set = (name: string, value: unknown) =>
      this.replace([...this.pairs.filter(([key]) => key !== name), [name, String(value)]]);
    entries = () => this.pairs.values();
    toString = () => ask<string>("writeQuery", { pairs: this.pairs });
    [Symbol.iterator] = this.entries;

    private replace(pairs: Pairs): void {
      this.pairs = pairs;
      this.onChange?.(this.toString());
    }
  }

  class URL {
    constructor(address: unknown, base?: unknown) {
      let parts = ask<Record<string, string>>("url", { text: String(address), base: base && String(base) });
      for (const part of Object.keys(parts)) {
        const set = (value: unknown): void => {
          parts = ask("url", { text: parts.href, change: { [part]: String(value) } });
        };
        Object.defineProperty(this, part, { get: () => parts[part], set, enumerable: true });
      }
    }

    declare href: string;
    declare search: string;
    toString = () => this.href;
    toJSON = this.toString;

    get searchParams(): URLSearchParams {
      return new URLSearchParams(this.search, (search) => Object.assign(this, { search }));
    }
  }

  async function fetch(address: unknown, options: { method?: string; headers?: object; body?: unknown } = {}) {
    const { method = "GET", headers = {}, body } = options;
    const isForm = body instanceof URLSearchParams;
    const sent = pairsOf(headers).map(([name, value]) => [name.toLowerCase(), value]);
    const request = {
      url: String(address),
      method,
      headers: { ...(isForm && { "content-type": "application/x-www-form-urlencoded" }), ...Object.fromEntries(sent) },
      body: body === undefined || body === null ? undefined : String(body),
    };
    const answer = await new Promise<WebAnswer>((resolve) => wait("fetch", { request }, resolve));
    if ("failure" in answer) throw new TypeError(answer.failure);
    const { body: text, ...head } = answer;
    const received = new Map(answer.headers);
    return {
      ...head,
      ok: answer.status >= 200 && answer.status < 300,
      headers: Object.assign(new Map(received), { get: (name: string) => received.get(name.toLowerCase()) ?? null }),
      text: async () => text,
      json: async () => parseExact(text),
    };
  }

  const log = (...values: unknown[]): unknown => ask("log", { text: values.map(show).join(" ") });

  Object.assign(JSON, { stringify: stringifyExact });
  Object.assign(globalThis, {
    URL,
    URLSearchParams,
    fetch,
    console: { log, info: log, warn: log, error: log, debug: log },
    secrets: Object.freeze(ask("secrets")),
    atob: (text: unknown) => ask("atob", { text: String(text) }),
    btoa: (text: unknown) => ask("btoa", { text: String(text) }),
    setTimeout: (work: (...values: unknown[]) => void, delay: unknown, ...values: unknown[]) =>
      wait("timer", { delay: Number(delay) || 0 }, () => work(...values)),
    clearTimeout: (id: number) => void waiting.delete(id),
  });

  return {
    /** Each value is wrapped, since JSON has no other way to leave one of a list out. */
    async call(wrapped: string): Promise<string> {
      waiting.clear();
      const values = (JSON.parse(wrapped, revive) as { value?: unknown }[]).map(({ value }) => value);
      const result = await (await load())(...values);
      return result === undefined ? "" : show(result);
    },
    wake(message: string): void {
      const { id, answer } = JSON.parse(message);
      const then = waiting.get(id);
      waiting.delete(id);
      then?.(answer as never);
    },
  };
}
