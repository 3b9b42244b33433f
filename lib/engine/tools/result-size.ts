export const MAX_RESULT_CHARACTERS = 100_000;

const count = (value: number): string => value.toLocaleString("en-US");

/** A result's text, cut to the limit with a note. The end is kept too, since that is where a program's error is. */
export function shortened(content: string): string {
  if (content.length <= MAX_RESULT_CHARACTERS) return content;
  const tail = MAX_RESULT_CHARACTERS / 10;
  const note = `[The result is too large: it has ${count(content.length)} characters, and the limit is ${count(MAX_RESULT_CHARACTERS)}. The middle is left out here. Ask for less at a time.]`;
  return [content.slice(0, MAX_RESULT_CHARACTERS - tail), note, content.slice(-tail)].join("\n").toWellFormed();
}
