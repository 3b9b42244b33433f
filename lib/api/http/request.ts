// Reading what a caller sent, and what it is told when that fails.

import { IncomingMessage } from "node:http";
import type { z } from "zod";
import { isOutOfRoom, isTeamwrightError, messageOf, TeamwrightError, toFailure } from "@/lib/base/errors";
import { explainError } from "@/lib/base/explain-issue";
import { assertJsonLimits, maxJsonValues, valueCounter } from "@/lib/base/json/limits";
import { PIECE, parseInPieces } from "@/lib/base/json/pieces";
import { type LimitVariable, limitSetting } from "@/lib/base/limit-setting";
import { giveWay } from "@/lib/base/time-slice";
import { ConsentRequiredError, type Refusal } from "@/lib/config/consent/consent-required";

/** A team file may have 10 MB; the rest is room for what wraps it. */
export const MAX_BODY_BYTES = 11 * 1024 * 1024;

/** A body that may be larger than the others, such as a long conversation, also has more values. */
const LARGE_BODY_VALUES = 1_000_000;

const BYTE_ORDER_MARK = "\ufeff";

export function tooLarge(maxBytes: number, variable?: LimitVariable): TeamwrightError {
  const remedy = variable ? `send less, or raise ${variable}` : "send less at once";
  return new TeamwrightError("too_large", `The request is larger than ${maxBytes / 2 ** 20} MB; ${remedy}.`);
}

export function parse<Schema extends z.ZodType>(schema: Schema, input: unknown): z.output<Schema> {
  const parsed = schema.safeParse(input, { reportInput: true });
  if (parsed.success) return parsed.data;
  throw new TeamwrightError("bad_request", `In this request, ${explainError(parsed.error, "the body")}.`);
}

/** An error that nobody foresaw goes to the log, and not to the caller. */
export function publicFailure(error: unknown): Refusal {
  if (error instanceof ConsentRequiredError) return { code: error.code, message: error.message, review: error.review };
  if (isTeamwrightError(error)) return toFailure(error);
  if (isOutOfRoom(error)) {
    const message = "The studio could not save a file, because its disk is full; free some space there, and try again.";
    return { code: "unavailable", message };
  }
  console.error(error);
  return { code: "internal", message: "The studio hit an unexpected error; its terminal has the details. Try again." };
}

export function assertDeclaredSize(request: Request, maxBytes = MAX_BODY_BYTES): void {
  if (Number(request.headers.get("content-length")) > maxBytes) throw tooLarge(maxBytes);
}

async function* capped(
  chunks: AsyncIterable<Uint8Array> | [],
  maxBytes: number,
  variable?: LimitVariable,
): AsyncGenerator<Uint8Array> {
  let size = 0;
  for await (const chunk of chunks) {
    size += chunk.length;
    if (size > maxBytes) throw tooLarge(maxBytes, variable);
    yield chunk;
  }
}

async function joined(chunks: AsyncIterable<Uint8Array>): Promise<Buffer> {
  const all: Uint8Array[] = [];
  for await (const chunk of chunks) all.push(chunk);
  const bytes = Buffer.allocUnsafe(all.reduce((size, { length }) => size + length, 0));
  let at = 0;
  for (const chunk of all) {
    if (at) await giveWay();
    bytes.set(chunk, at);
    at += chunk.length;
  }
  return bytes;
}

/** A declared size is refused before anything is read; a body that declares none, as soon as it passes the limit. */
export async function* bodyChunks(request: Request, maxBytes = MAX_BODY_BYTES): AsyncGenerator<Uint8Array> {
  assertDeclaredSize(request, maxBytes);
  yield* capped(request.body?.values({ preventCancel: true }) ?? [], maxBytes);
}

export function readBytes(request: Request, maxBytes = MAX_BODY_BYTES): Promise<Uint8Array> {
  return joined(bodyChunks(request, maxBytes));
}

function notJson(error: unknown): TeamwrightError {
  return new TeamwrightError("bad_request", `The body is not valid JSON (${messageOf(error)}); send a JSON object.`);
}

/** An empty text counts as `{}`. */
export function parseJsonBody(text: string): unknown {
  assertJsonLimits(text, "The request");
  try {
    return JSON.parse(text.trim() || "{}");
  } catch (error) {
    throw notJson(error);
  }
}

export async function readJson(request: Request | IncomingMessage): Promise<unknown> {
  const chunks =
    request instanceof IncomingMessage
      ? capped(request.iterator({ destroyOnReturn: false }), MAX_BODY_BYTES)
      : bodyChunks(request);
  return parseJsonBody(new TextDecoder().decode(await joined(chunks)));
}

/** `variable` gives the limit in MB. */
export async function readLargeJson(request: IncomingMessage, variable: LimitVariable): Promise<unknown> {
  const maxBytes = limitSetting(variable) * 2 ** 20;
  if (Number(request.headers["content-length"]) > maxBytes) throw tooLarge(maxBytes, variable);
  const bytes = await joined(capped(request.iterator({ destroyOnReturn: false }), maxBytes, variable));
  if (bytes.length <= PIECE) return parseJsonBody(new TextDecoder().decode(bytes));
  const onValue = valueCounter("The request", Math.max(LARGE_BODY_VALUES, maxJsonValues()));
  const start = bytes.toString("utf8", 0, 3) === BYTE_ORDER_MARK ? 3 : 0;
  return parseInPieces(bytes.subarray(start), { onValue }).catch((error: unknown) => {
    throw isTeamwrightError(error) ? error : notJson(error);
  });
}
