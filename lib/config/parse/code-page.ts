// Reads bytes that are not UTF-8. Nothing in them says what they are, so every answer here is a stated guess.
import { analyse } from "chardet";

export interface Guess {
  text: string;
  /** The encoding that was taken, for a note. */
  assumed: string;
}

const WESTERN = "windows-1252";
const SAMPLE_BYTES = 64 * 1024;
/** The detector gives this to any encoding that merely fits. */
const NO_EVIDENCE = 10;
const OTHER_SCRIPTS = /^(Shift_JIS|EUC-..|GB18030|Big5|KOI8-R|windows-125[1356]|ISO-8859-[5-8])$/;
const UTF8_OR_STRAY = /([\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3})|[\x80-\xff]/g;

function decode(bytes: Uint8Array, encoding: string): string {
  // Without `stream`, Node 20 reads windows-1252 as Latin-1 and loses its quotes, dashes and euro sign.
  return new TextDecoder(encoding).decode(bytes, { stream: true });
}

/** One character for each byte, so that patterns can match bytes. */
function toBinary(bytes: Uint8Array): string {
  return new TextDecoder("utf-16le").decode(Uint16Array.from(bytes));
}

function fromBinary(binary: string): Uint8Array {
  return Uint8Array.from(binary, (character) => character.charCodeAt(0));
}

/** Accented Latin letters stand alone, and other scripts come in runs. The detector sees only those, not the keys. */
function otherScript(sample: string): string | undefined {
  const high = sample.match(/[\x80-\xff]/g)?.length ?? 0;
  const paired = sample.match(/[\x80-\xff]{3,}/g)?.join("").length ?? 0;
  if (paired * 2 < high) return undefined;
  const runs = sample.match(/(?:[\x80-\xff][\x40-\x7e]?)+/g) ?? [];
  const [best] = analyse(fromBinary(runs.join(" ")));
  return best && best.confidence > NO_EVIDENCE && OTHER_SCRIPTS.test(best.name) ? best.name : undefined;
}

/** A UTF-8 file into which an editor has put a few bytes of its own code page. */
function isMostlyUtf8(sample: string): boolean {
  const matches = [...sample.matchAll(UTF8_OR_STRAY)];
  return matches.filter(([, sequence]) => sequence).length * 3 >= matches.length * 2;
}

export function guessText(bytes: Uint8Array): Guess {
  const binary = toBinary(bytes);
  const sample = binary.slice(binary.search(/[\x80-\xff]/)).slice(0, SAMPLE_BYTES);
  if (!isMostlyUtf8(sample)) {
    const assumed = otherScript(sample) ?? WESTERN;
    return { text: decode(bytes, assumed), assumed };
  }
  const [utf8, western] = [new TextDecoder("utf-8"), decode(bytes, WESTERN)];
  const text = binary.replace(UTF8_OR_STRAY, (_, sequence: string | undefined, offset: number) =>
    sequence ? utf8.decode(bytes.subarray(offset, offset + sequence.length)) : western.charAt(offset),
  );
  return { text, assumed: `UTF-8 with some letters in ${WESTERN}` };
}
