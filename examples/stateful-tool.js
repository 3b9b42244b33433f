// Its state belongs to the session: it outlasts a restart, and a fork starts from the state that it had then.
import { defineTool, z } from "teamwright";

export const ticketNumbers = defineTool({
  provider: "examples.TicketNumbers",
  label: "Ticket numbers",
  config: z.object({ prefix: z.string().default("T-").meta({ title: "Prefix", description: "Starts each number." }) }),
  name: "next_ticket",
  description: "Gives the next unused ticket number.",
  parameters: z.object({}),
  state: { issued: 0 },
  run(_args, { config, state }) {
    state.issued += 1;
    return config.prefix + state.issued;
  },
});
