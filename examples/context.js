import { defineContext, z } from "teamwright";

export const ignoring = defineContext({
  provider: "examples.Ignoring",
  label: "Ignore a speaker",
  help: "The model sees everything but what one speaker said.",
  config: z.object({ speaker: z.string().default("critic").meta({ title: "Speaker" }) }),
  choose: (messages, { config }) =>
    messages.filter((message) => !("source" in message) || message.source !== config.speaker),
});
