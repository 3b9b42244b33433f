import { type ParseError, parse, printParseErrorCode } from "jsonc-parser";
import { TeamwrightError } from "../errors";
import type { Json } from "../json";

export const MAX_FILE_BYTES = 10 * 1024 * 1024;

/** The value in a JSON file. `name` is for messages. */
export function readDocument(bytes: Uint8Array, name: string, maxBytes = MAX_FILE_BYTES): Json {
  if (bytes.length > maxBytes) {
    throw new TeamwrightError(
      "too_large",
      `${name} is larger than ${maxBytes / 1024 / 1024} MB; check that it is the right file.`,
    );
  }
  const text = new TextDecoder().decode(bytes);
  const errors: ParseError[] = [];
  const value: Json = parse(text, errors, { allowTrailingComma: true });
  const [error] = errors;
  if (!error) return value;
  const lines = text.slice(0, error.offset).split("\n");
  const problem = printParseErrorCode(error.error)
    .replace(/\B[A-Z]/g, " $&")
    .toLowerCase();
  throw new TeamwrightError(
    "invalid_file",
    `${name} is not valid JSON (${problem} at line ${lines.length}, column ${(lines.at(-1)?.length ?? 0) + 1}); fix that place or export the file again.`,
  );
}
