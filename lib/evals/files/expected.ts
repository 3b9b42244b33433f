// The checks that the plain columns give.
import { isObject, type Json, parseJson } from "@/lib/base/json";
import type { Check } from "@/lib/config/evals/checks";
import { badRow, cellText } from "./rows";

/** GSM8K ends a worked solution so. */
const FINAL_NUMBER = /(?:^|\s)#### ?(-?\d[\d,]*(?:\.\d+)?)\s*$/;

/** A list, or a cell that holds one of texts as JSON. */
export function listIn(value: Json): Json[] | undefined {
  if (typeof value !== "string") return Array.isArray(value) ? value : undefined;
  const parsed = /^\[\s*["{]/.test(value) ? parseJson(value) : undefined;
  return Array.isArray(parsed) ? parsed : undefined;
}

function spellingsOf(number: string): string[] {
  const plain = number.replaceAll(",", "");
  const grouped = plain.replace(/\d{4,21}/, (digits, at) => (at > 1 ? digits : BigInt(digits).toLocaleString("en-US")));
  return [...new Set([plain, grouped])];
}

export function expectedChecks(value: Json): Check[] {
  const items = listIn(value) ?? [value];
  if (items.some((item) => isObject(item) || Array.isArray(item)))
    throw badRow("what is expected is neither a text nor a list of texts; make it one");
  const texts = items.flatMap((item) => {
    const text = cellText(item).trim();
    const number = FINAL_NUMBER.exec(text)?.[1];
    return number ? spellingsOf(number) : text || [];
  });
  const [first, second] = texts;
  return first ? [{ type: "holds", text: second ? texts : first }] : [];
}

export function namesIn(value: Json): string[] {
  const names = listIn(value)?.map(cellText) ?? cellText(value).split(/[,;\n]/);
  return names.map((name) => name.trim()).filter(Boolean);
}

const letterAt = (index: number): string => String.fromCharCode(65 + index);

export function withChoices(question: string, choices: string[]): string {
  const lines = choices.map((choice, at) => `${letterAt(at)}) ${choice}`);
  return `${question}\n\n${lines.join("\n")}\n\nEnd your reply with “ANSWER: ” and the letter of your choice.`;
}

/** Inspect names the right choice by its letter. As a whole word, “A” would be in almost any answer. */
export function choiceChecks(value: Json, choices: string[]): Check[] {
  const letters = choices.map((_, at) => letterAt(at));
  const right = (listIn(value) ?? [value]).map(cellText).map((text) => {
    const letter = letters.includes(text) ? text : letters[choices.indexOf(text)];
    if (letter) return letter;
    throw badRow("what is expected is none of the choices; give the letter of the right one, such as A");
  });
  return [{ type: "matches", pattern: `ANSWER: *\\W?(${right.join("|")})\\b` }];
}
