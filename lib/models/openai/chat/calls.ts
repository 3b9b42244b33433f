import { getAt, isObject, type Json, type JsonObject, textOf } from "@/lib/base/json";
import { memoizeByObject } from "@/lib/base/memoize";
import type { FunctionCall } from "@/lib/protocol/messages";
import { assertCallCount } from "../../transport/reply-limits";

export type WireCall = FunctionCall & { index: Json | undefined; extra_content: Json | undefined };

function read(piece: JsonObject): WireCall {
  const written = getAt(piece, ["function", "arguments"]);
  return {
    index: piece.index ?? undefined,
    id: textOf(piece.id) ?? "",
    name: textOf(getAt(piece, ["function", "name"])) ?? "",
    arguments: isObject(written) ? JSON.stringify(written) : (textOf(written) ?? ""),
    extra_content: piece.extra_content ?? undefined,
  };
}

/** Follows the braces of JSON that comes in pieces, so that no piece is read twice. */
class Braces {
  /** The text so far ends with the brace that closes its first one. */
  areClosed = false;
  private depth = 0;
  private isInString = false;
  private isEscaped = false;

  add(piece: string): void {
    for (const character of piece) {
      if (this.isEscaped) this.isEscaped = false;
      else if (character === '"') this.isInString = !this.isInString;
      else if (this.isInString) this.isEscaped = character === "\\";
      else if (character === "{") this.depth++;
      else if (character === "}") this.depth--;
    }
    const last = piece.trimEnd().at(-1);
    if (last) this.areClosed = last === "}" && this.depth === 0 && !this.isInString;
  }
}

const bracesOf = memoizeByObject((_call: WireCall) => new Braces());

/** Whether a piece that has the place of `call` is the start of another one. */
function startsAnother(piece: WireCall, call: WireCall): boolean {
  if (!piece.name || !call.name) return false;
  if (piece.id && call.id && piece.id !== call.id) return true;
  const isRepeatedHeader = piece.id !== "" && piece.name === call.name;
  if (bracesOf(call).areClosed) return !isRepeatedHeader || piece.arguments.trim() !== "";
  // Without an index there is no other sign that a call with no arguments has ended.
  return piece.index === undefined && !piece.id && call.arguments === "";
}

/**
 * Joins the pieces of streamed tool calls. OpenAI tells calls apart by `index`; other servers leave it out, give every
 * call the same one, repeat the id and the name on each piece, or send a piece that holds only a signature.
 */
export class CallAssembler {
  private readonly calls: WireCall[] = [];

  addWhole(call: JsonObject): void {
    this.calls.push(read(call));
  }

  addPiece(written: JsonObject): void {
    const piece = read(written);
    const placed = this.calls.filter(({ index }) => piece.index === undefined || index === piece.index);
    const call = placed.findLast(({ id }) => id !== "" && id === piece.id) ?? placed.at(-1);
    if (!call || startsAnother(piece, call)) {
      this.calls.push(piece);
      assertCallCount(this.calls);
      bracesOf(piece).add(piece.arguments);
      return;
    }
    call.id ||= piece.id;
    if (piece.name !== call.name) call.name += piece.name;
    call.arguments += piece.arguments;
    bracesOf(call).add(piece.arguments);
    call.extra_content ??= piece.extra_content;
  }

  finish(): WireCall[] {
    return this.calls.filter(({ name }) => name !== "");
  }
}
