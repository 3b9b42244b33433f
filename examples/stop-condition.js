import { defineCondition, z } from "teamwright";

export const lengthLimit = defineCondition({
  provider: "examples.LengthLimit",
  label: "Length limit",
  help: "Stops once the conversation has this many characters.",
  config: z.object({ characters: z.int().min(1).default(2000).meta({ title: "Characters" }) }),
  state: { length: 0 },
  check(messages, { config, state }) {
    for (const message of messages) if (message.type === "TextMessage") state.length += message.content.length;
    return state.length >= config.characters && `The conversation reached ${state.length} characters.`;
  },
});
