import { defineMemory, z } from "teamwright";

export const glossary = defineMemory({
  provider: "examples.Glossary",
  help: "Explains the terms that the latest message uses.",
  config: z.object({ terms: z.record(z.string(), z.string()).default({}).meta({ title: "Terms" }) }),
  open: ({ config }) => ({
    query: (text) =>
      Object.entries(config.terms)
        .filter(([term]) => text.includes(term))
        .map(([term, meaning]) => ({ content: `${term}: ${meaning}`, metadata: { source: "Glossary" } })),
  }),
});
