// What a provider will charge for one call, also when it reports no usage or the call never gets its reply.
import { memoizeByObject } from "@/lib/base/memoize";
import type { ModelRequest } from "@/lib/engine/effects";
import type { CreateResult, LlmMessage, Usage } from "@/lib/protocol/messages";
import { type Counts, type Reply, sumOfCounts } from "./reply";

/** The tokens of all a call's attempts. `estimated` says that the provider did not count some of them. */
export type Billed = Pick<CreateResult, "usage" | "token_details"> & { estimated?: true };

interface Attempt {
  /** What the provider has counted so far. */
  counts?: Counts;
  /** How much of its reply has come. */
  bytes: number;
  state: "open" | "failed" | "answered";
}

/** Tokenizers average about this on prose, and the rule holds roughly for scripts of several bytes a character. */
const BYTES_PER_TOKEN = 4;
const TOKENS_PER_MESSAGE = 4;
/** What OpenAI charges for a square of 1,024 pixels. */
const TOKENS_PER_IMAGE = 765;

const tokensIn = (text: string): number => Buffer.byteLength(text) / BYTES_PER_TOKEN;

const messageTokens = memoizeByObject(({ content }: LlmMessage): number =>
  [content].flat().reduce((sum: number, part) => {
    if (typeof part === "string") return sum + tokensIn(part);
    return sum + ("data" in part ? TOKENS_PER_IMAGE : tokensIn(JSON.stringify(part)));
  }, TOKENS_PER_MESSAGE),
);

function promptTokens({ messages, tools, responseFormat }: ModelRequest): number {
  const schemas = [...tools, ...(responseFormat ? [responseFormat] : [])];
  const start = schemas.reduce((sum, schema) => sum + tokensIn(JSON.stringify(schema)), 0);
  return Math.ceil(messages.reduce((sum, message) => sum + messageTokens(message), start));
}

/** An adapter tells it of each attempt as that goes, so that it can be read at the moment a call is stopped. */
export class UsageMeter {
  private readonly attempts: Attempt[] = [];
  private current: Attempt = { bytes: 0, state: "open" };

  constructor(private readonly request: ModelRequest) {}

  begin(): void {
    this.current = { bytes: 0, state: "open" };
    this.attempts.push(this.current);
  }

  addText(text: string): void {
    this.current.bytes += Buffer.byteLength(text);
  }

  setCounts(counts: Counts): void {
    this.current.counts = counts;
  }

  fail(): void {
    this.current.state = "failed";
  }

  answer({ text, reasoning, calls, usage, tokenDetails }: Reply): void {
    const written = [text, reasoning, ...calls.map((call) => call.name + call.arguments)].join("");
    Object.assign(this.current, {
      counts: { usage, tokenDetails },
      bytes: Buffer.byteLength(written),
      state: "answered",
    });
  }

  /** Undefined if no provider began to work: the reply was scripted or cached, or every attempt was refused. */
  read(): Billed | undefined {
    const charged = this.attempts.filter(
      ({ state, bytes, counts }) => state !== "failed" || bytes || counts?.usage.prompt_tokens,
    );
    if (!charged.length) return undefined;
    const completed = charged.map((attempt) => ({ ...attempt.counts, ...this.usageOf(attempt) }));
    const { usage, tokenDetails = {} } = sumOfCounts(completed);
    return {
      usage,
      ...(Object.keys(tokenDetails).length > 0 && { token_details: tokenDetails }),
      ...(completed.some(({ isEstimated }) => isEstimated) && { estimated: true }),
    };
  }

  /** A stream gives its final count last, so one that did not end may have written more than it has counted. */
  private usageOf({ counts, bytes, state }: Attempt): { usage: Usage; isEstimated: boolean } {
    const { prompt_tokens: prompt = 0, completion_tokens: completion = 0 } = counts?.usage ?? {};
    const written = Math.ceil(bytes / BYTES_PER_TOKEN);
    const usage = {
      prompt_tokens: prompt > 0 ? prompt : promptTokens(this.request),
      completion_tokens: state === "answered" && completion > 0 ? completion : Math.max(completion, written),
    };
    return { usage, isEstimated: state === "open" || prompt <= 0 || usage.completion_tokens !== completion };
  }
}
