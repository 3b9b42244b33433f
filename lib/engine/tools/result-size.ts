import { limitSetting } from "@/lib/base/limit-setting";

const VARIABLE = "TEAMWRIGHT_MAX_RESULT_CHARACTERS";

const count = (value: number): string => value.toLocaleString("en-US");

/** A result's text, cut to the limit with a note. The end is kept too, since that is where a program's error is. */
export function shortened(content: string): string {
  const most = limitSetting(VARIABLE);
  if (content.length <= most) return content;
  const tail = Math.ceil(most / 10);
  const note = `[The result is too large: it has ${count(content.length)} characters, and the limit is ${count(most)} (${VARIABLE}). The middle is left out here. Ask for less at a time.]`;
  return [content.slice(0, most - tail), note, content.slice(-tail)].join("\n").toWellFormed();
}
