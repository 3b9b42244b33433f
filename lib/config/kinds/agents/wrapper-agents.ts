// Agents that hold a team or another agent.
import { z } from "zod";
import { participantName } from "../../component";
import { componentSchema } from "../../fields";
import { defineKind, type Kind } from "../../kind";
import { agentNameSchema } from "../names";
import { HISTORY, PURPOSE } from "./agents";

/** An empty text means the default too. */
function textWithDefault(text: string) {
  return z
    .string()
    .overwrite((written) => written || text)
    .default(text);
}

export const societyOfMindAgent = defineKind({
  provider: "autogen_agentchat.agents.SocietyOfMindAgent",
  type: "agent",
  label: "Team as one agent",
  help: "Lets an inner team discuss, then gives one answer from what it said.",
  icon: "brain",
  schema: z.object({
    name: agentNameSchema,
    description: textWithDefault("Consults a team of its own before it answers.").meta(PURPOSE),
    team: componentSchema.meta({ title: "Team", slot: ["team"] }),
    model_client: componentSchema.meta({ title: "Model", slot: ["model"] }),
    instruction: textWithDefault("Your team has worked on a request. What its members said follows.").meta({
      title: "Before the discussion",
      template: "instructions",
      widget: "prose",
      group: "Writing the answer",
    }),
    response_prompt: textWithDefault(
      "Now give the answer to that request. It must be complete for a reader who has not seen the discussion, so do not refer to it.",
    ).meta({ title: "After the discussion", template: "instructions", widget: "prose", group: "Writing the answer" }),
    model_context: componentSchema.optional().meta(HISTORY),
  }),
  starter: { name: "panel" },
});

const sourceFilterSchema = z.object({
  source: z.string().meta({ title: "From", widget: "participant" }),
  position: z.enum(["first", "last"]).nullish().meta({ title: "Keep the" }),
  count: z.int().nullish().meta({ title: "How many" }),
});

export type SourceFilter = z.output<typeof sourceFilterSchema>;

export const messageFilterAgent = defineKind({
  provider: "autogen_agentchat.agents.MessageFilterAgent",
  type: "agent",
  label: "Filtered agent",
  help: "An agent that hears only the messages that you choose.",
  icon: "funnel",
  schema: z.object({
    name: agentNameSchema,
    wrapped_agent: componentSchema.meta({ title: "Agent", slot: ["agent"] }),
    filter: z.object({ per_source: z.array(sourceFilterSchema).meta({ title: "Speakers" }) }).meta({
      title: "What it hears",
      description: "Messages arrive in the order of this list. Speakers that are not listed are left out.",
    }),
  }),
  starter: { name: "filtered", filter: { per_source: [{ source: "user", position: "first", count: 1 }] } },
  check({ name, wrapped_agent }, report) {
    const speaker = participantName(wrapped_agent);
    if (speaker === name) return;
    const message = `Its replies come from “${speaker}”, so edges and conditions that name “${name}” miss them; give both the same name.`;
    report.warning(["name"], message);
  },
});

export const kinds: Kind[] = [societyOfMindAgent, messageFilterAgent];
