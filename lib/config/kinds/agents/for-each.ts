import { z } from "zod";
import { componentSchema } from "../../fields";
import { defineKind } from "../../kind";
import { agentNameSchema } from "../names";
import { PURPOSE } from "./agents";

/** The most items that are under way at once, those of nested for-eaches included. */
export const MOST_AT_ONCE = 100;

export const forEachAgent = defineKind({
  provider: "teamwright.agents.ForEach",
  type: "agent",
  label: "For each",
  help: "Gives each item of a list to a fresh copy of an agent or a team, and says their answers in order.",
  icon: "list-ordered",
  schema: z.object({
    name: agentNameSchema,
    description: z.string().default("Works through a list, item by item.").meta(PURPOSE),
    items: z.union([z.string().min(1), z.array(z.json())], "must be a template such as {{task}}, or a list").meta({
      title: "Items",
      template: "always",
      description: "A template that gives a list, such as {{agents.query}}, or a JSON list.",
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
      description: "Whose last message is an item's answer.",
      placeholder: "Whoever spoke last",
      widget: "participant",
    }),
    concurrency: z.int().min(1).max(MOST_AT_ONCE).default(5).meta({ title: "Items at once" }),
    continue_on_error: z.boolean().default(false).meta({
      title: "Go on when an item fails",
      description: "The failure is marked in that item's place in the list. Off, it fails the run.",
    }),
  }),
  starter: { name: "for_each", items: "{{task}}" },
});
