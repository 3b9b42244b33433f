import { z } from "zod";
import type { Json } from "@/lib/base/json";
import { type Component, componentsIn, participantName } from "../../component";
import { componentSchema } from "../../fields";
import { defineKind } from "../../kind";
import { agentNameSchema } from "../names";
import { PURPOSE } from "./agents";

/** The most items that are under way at once, those of nested for-eaches included. */
export const MOST_AT_ONCE = 100;

/** The agents whose messages a copy of this member says. */
function speakersIn(member: Component): string[] {
  const { participants, wrapped_agent, team } = member.config;
  const inner = [participants, wrapped_agent, team].flatMap(componentsIn).flatMap(speakersIn);
  return [...new Set([...(participants ? [] : [participantName(member)]), ...inner])];
}

export const forEachAgent = defineKind({
  provider: "teamwright.agents.ForEach",
  type: "agent",
  label: "For each",
  help: "Gives each item of a list to a fresh copy of an agent or a team, and says their answers in order.",
  icon: "list-ordered",
  schema: z.object({
    name: agentNameSchema,
    description: z.string().default("Works through a list, item by item.").meta(PURPOSE),
    items: z
      .union(
        [
          z.string().min(1).meta({ title: "From a template", template: "always" }),
          z.array(z.unknown() as z.ZodType<Json>).meta({ title: "A fixed list" }),
        ],
        "must be a template such as {{task}}, or a list",
      )
      .meta({
        title: "Items",
        template: "always",
        description: "A list, or JSON text that holds one, such as {{agents.query}} or {{inputs.regions}}.",
      }),
    member: componentSchema.meta({ title: "Done by", slot: ["agent", "team"], template: "item" }),
    task: z.string().default("{{item}}").meta({
      title: "Task for each item",
      description: "All that a copy hears. {{item}} is the item, and {{item.name}} one of its fields.",
      widget: "prose",
      template: "item",
    }),
    answer_from: z.string().optional().meta({
      title: "Answer from",
      description: "Whose last message is an item's answer. If this is empty, whoever spoke last.",
      widget: "participant",
    }),
    concurrency: z.int().min(1).max(MOST_AT_ONCE).default(5).meta({ title: "Items at once" }),
    continue_on_error: z.boolean().default(false).meta({
      title: "Go on when an item fails",
      description: "The failure is marked in that item's place in the list. Off, it fails the run.",
    }),
  }),
  starter: { name: "for_each", items: "{{task}}" },
  check({ items, member, answer_from }, report) {
    if (typeof items === "string" && !/\{[{%]|\[/.test(items)) {
      const remedy = 'write a template such as {{agents.query}}, or a list such as ["north", "south"]';
      report.warning(["items"], `“Items” is a text and no list, so a run fails here; ${remedy}.`);
    }
    const speakers = speakersIn(member);
    if (!answer_from || speakers.includes(answer_from)) return;
    const remedy = speakers.length ? `choose one of ${speakers.slice(0, 10).join(", ")}` : "add that agent";
    report.error(
      ["answer_from"],
      `No agent named “${answer_from}” works on the items; ${remedy}, or leave this empty.`,
    );
  },
});
