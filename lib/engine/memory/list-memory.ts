import { listMemory } from "@/lib/config/kinds/memories";
import { pythonStr } from "@/lib/config/python-text";
import { implement } from "../builder";
import type { Memory } from "../contracts";

const list = implement(listMemory, ({ memory_contents: contents }): Memory => {
  const items = contents.map(({ content }, index) => `${index + 1}. ${pythonStr(content)}`);
  const text = ["Keep these notes in mind. They are listed oldest first.", ...items].join("\n");
  return { recall: async () => (contents.length ? { contents, text } : undefined) };
});

export const memories = [list];
