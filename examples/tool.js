import { defineTool, z } from "teamwright";

export const wordCount = defineTool({
  provider: "examples.WordCount",
  label: "Word count",
  name: "count_words",
  description: "Counts the words in a text.",
  parameters: z.object({ text: z.string() }),
  repeatable: true,
  run: ({ text }) => text.match(/\S+/g)?.length ?? 0,
});
