import { sameJson } from "@/lib/base/json";
import type { CodeBlock } from "@/lib/config/kinds/agents/code-execution";
import type { Scope } from "../scope";
import { codeBlocksIn } from "./fences";

/** As AutoGen and the first release read a message: the line must end right after the language. */
function strictBlocksIn(text: string, languages: string[]): CodeBlock[] {
  const tags = languages.map((language) => language.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&"));
  const fence = new RegExp(`\`\`\`\\s*(${tags.join("|")})\n(.*?)\`\`\``, "gis");
  // Nothing after the last fence can be in a block, and looking for its end there takes quadratic time.
  const fenced = text.slice(0, text.lastIndexOf("```") + 3);
  return [...fenced.matchAll(fence)].map(([, language = "", code = ""]) => ({ code, language: language.trim() }));
}

/** The code to run from these messages. `name` is this reading's place in the turn. */
export function blocksToRun(texts: string[], languages: string[], turn: Scope, name = "fences"): CodeBlock[] {
  const blocks = texts.flatMap((text) => codeBlocksIn(text, languages));
  const strict = texts.flatMap((text) => strictBlocksIn(text, languages));
  return sameJson(blocks, strict) || turn.effects.isRevised(turn.key(name)) ? blocks : strict;
}

/** What the conversation is told about code that has run. */
export function describeOutcome(output: string, exitCode: number): string {
  if (!output.trim()) {
    return `The script ran but produced no output to console. The POSIX exit code was: ${exitCode}. Only what is printed comes back, so print whatever you need to see.`;
  }
  if (exitCode === 0) return output;
  return `The script ran, then exited with an error (POSIX exit code: ${exitCode})\nIts output was:\n${output}`;
}
