import { splitIntoParts } from "@/lib/documents/split-text";

/** About 200 of the model's 256 tokens, in English. */
export const PASSAGE_CHARACTERS = 800;
export const LABEL_CHARACTERS = 150;
export const ENDS_SENTENCE = /[.!?。！？]["'”’)\]*_]*$/;
const AFTER_SENTENCE = /(?<=[.!?]["”)]?\s)(?=\S)|(?<=[。！？])/;
const AFTER_LINE = /(?<=\n)/;

/** A text, and what is written above it so that it can be read alone. */
export interface LabelledText {
  label: string;
  text: string;
}

/** Pieces that end after a sentence or else a line. Each starts with the last of the one before, if that is short. */
export function cut(text: string, size = PASSAGE_CHARACTERS): string[] {
  if (text.length <= size) return [text];
  const units = text
    .split(AFTER_SENTENCE)
    .flatMap((sentence) => (sentence.length > size ? sentence.split(AFTER_LINE) : sentence))
    .flatMap((unit) => splitIntoParts(unit, size));
  const pieces: string[] = [];
  let [piece, last] = ["", ""];
  for (const unit of units) {
    if (piece.length + unit.length > size) {
      pieces.push(piece);
      piece = last.length <= LABEL_CHARACTERS && last.length + unit.length <= size ? last : "";
    }
    piece += unit;
    last = unit;
  }
  return [...pieces, piece].map((part) => part.trim()).filter(Boolean);
}
