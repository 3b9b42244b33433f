import { TeamwrightError } from "@/lib/base/errors";
import { guessText } from "./code-page";

export interface Decoded {
  text: string;
  /** The encoding that was taken, where the file neither marks one nor is UTF-8. */
  assumed?: string;
}

const SIGNATURES: [start: string, problem: string][] = [
  [
    "SQLite format 3\0",
    "is a SQLite database, not a team file; if it is AutoGen Studio's, bring its teams over with `teamwright import`",
  ],
  ["PK\x03\x04", "is a zip archive; unpack it and open the JSON or YAML file inside"],
  ["\x1f\x8b", "is compressed with gzip; unpack it and open the JSON or YAML file inside"],
  ["\xff\xfe\0\0", "is in UTF-32; save it as UTF-8"],
  ["\0\0\xfe\xff", "is in UTF-32; save it as UTF-8"],
];

function startsWith(bytes: Uint8Array, start: string): boolean {
  return [...start].every((character, index) => bytes[index] === character.charCodeAt(0));
}

/** JSON and YAML open with an ASCII character, so without a mark the place of its zero byte gives the order. */
function utf16Of(bytes: Uint8Array): string | undefined {
  if (startsWith(bytes, "\xff\xfe") || (bytes[0] !== 0 && bytes[1] === 0)) return "utf-16le";
  if (startsWith(bytes, "\xfe\xff") || bytes[0] === 0) return "utf-16be";
  return undefined;
}

function decodeStrictly(bytes: Uint8Array, encoding: string): string | undefined {
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    return undefined;
  }
}

/** The text of a file, without its byte-order mark. `name` is for messages. */
export function decodeText(bytes: Uint8Array, name: string): Decoded {
  const [, problem] = SIGNATURES.find(([start]) => startsWith(bytes, start)) ?? [];
  if (problem) throw new TeamwrightError("invalid_file", `${name} ${problem}.`);
  const marked = utf16Of(bytes) ?? (startsWith(bytes, "\xef\xbb\xbf") ? "utf-8" : undefined);
  const text = decodeStrictly(bytes, marked ?? "utf-8");
  const decoded = text === undefined && !marked ? guessText(bytes) : { text };
  if (decoded.text === undefined || decoded.text.includes("\0")) {
    throw new TeamwrightError(
      "invalid_file",
      `${name} is not a text file, or is damaged; choose a JSON or YAML file, saved as UTF-8.`,
    );
  }
  return { ...decoded, text: decoded.text };
}
