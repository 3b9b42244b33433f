import { defineAgent, z } from "teamwright";

export const secretary = defineAgent({
  provider: "examples.Secretary",
  help: "Says who has spoken so far.",
  config: z.object({ opening: z.string().default("So far:").meta({ title: "Opening words" }) }),
  state: { speakers: /** @type {string[]} */ ([]) },
  repeatable: true,
  respond(messages, { config, state }) {
    state.speakers.push(...messages.map(({ source }) => source));
    return `${config.opening} ${state.speakers.join(", ")}`;
  },
});
