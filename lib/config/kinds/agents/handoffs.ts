import { z } from "zod";
import { setAt } from "@/lib/base/json";
import type { Component } from "../../component";
import { identifierSchema } from "../names";

const handoffObjectSchema = z.object({
  target: z.string().min(1, "is empty; name an agent, or user").meta({ title: "To", widget: "participant" }),
  description: z.string().nullish().meta({ title: "When to hand off" }),
  name: identifierSchema.or(z.literal("")).nullish().meta({ title: "Tool name", group: "Wording" }),
  message: z.string().nullish().meta({ title: "Message", group: "Wording" }),
});

/** A bare string is a target. */
export const handoffSchema = z.preprocess(
  (value) => (typeof value === "string" ? { target: value } : value),
  handoffObjectSchema,
);

export type Handoff = { target: string; description: string; name: string; message: string };

/** A handoff with AutoGen's default in each field that is missing or empty. */
export function completeHandoff({ target, description, name, message }: z.output<typeof handoffSchema>): Handoff {
  return {
    target,
    description: description || `Handoff to ${target}.`,
    name: name || `transfer_to_${target.toLowerCase()}`,
    message: message || `Transferred to ${target}, adopting the role of ${target} immediately.`,
  };
}

/** Python crashes on a handoff that is a bare string. */
export function upgradeHandoffs(component: Component, note: (text: string) => void): Component {
  const { handoffs } = component.config;
  if (!Array.isArray(handoffs) || !handoffs.some((handoff) => typeof handoff === "string")) return component;
  note("A handoff given as a bare name was written out in full.");
  const full = handoffs.map((handoff) =>
    typeof handoff === "string" ? completeHandoff({ target: handoff }) : handoff,
  );
  return setAt(component, ["config", "handoffs"], full);
}
