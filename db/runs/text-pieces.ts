// A long text is stored in pieces that end where its content says, so two versions of a file share every piece but
// those around a change, even if the change moves what follows it.

/** In characters. A shorter text is stored whole. */
export const MIN_SPLIT_LENGTH = 32 * 1024;

const SHORTEST_PIECE = 4 * 1024;
const LONGEST_PIECE = 64 * 1024;
/** A piece ends where this many top bits of the rolling hash are zero, which is about every 16 kB. */
const BOUNDARY_BITS = 14;

/** A fixed scramble of each byte. Other values would cut elsewhere, and so share nothing with what is stored. */
const GEAR = Int32Array.from({ length: 256 }, (_, byte) => {
  const mixed = Math.imul(byte + 1, 0x9e3779b1);
  return Math.imul(mixed ^ (mixed >>> 15), 0x85ebca6b) ^ (mixed >>> 13);
});

export interface SplitText {
  /** The text is base64, and each piece is the base64 of some of its bytes. */
  isBase64: boolean;
  pieces: string[];
}

/** Gear hashing, in which the hash depends on the last 32 bytes only. */
function endOfPiece(bytes: Buffer, start: number): number {
  const last = Math.min(start + LONGEST_PIECE, bytes.length);
  let hash = 0;
  for (let at = start + SHORTEST_PIECE; at < last; at++) {
    hash = ((hash << 1) + (GEAR[bytes[at] as number] as number)) | 0;
    if (hash >>> (32 - BOUNDARY_BITS) === 0) return at + 1;
  }
  return last;
}

/** Base64 is cut by its bytes, because one byte more would change every character after it. */
export function splitText(text: string): SplitText {
  const decoded = Buffer.from(text, "base64");
  const isBase64 = decoded.toString("base64") === text;
  // Latin-1 gives one byte for each character, so the places are the text's own.
  const bytes = isBase64 ? decoded : Buffer.from(text, "latin1");
  const pieces: string[] = [];
  for (let start = 0; start < bytes.length; ) {
    const end = endOfPiece(bytes, start);
    pieces.push(isBase64 ? bytes.toString("base64", start, end) : text.slice(start, end));
    start = end;
  }
  return { isBase64, pieces };
}

export function joinText({ isBase64, pieces }: SplitText): string {
  if (!isBase64) return pieces.join("");
  return Buffer.concat(pieces.map((piece) => Buffer.from(piece, "base64"))).toString("base64");
}
