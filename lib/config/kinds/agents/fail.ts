import { z } from "zod";
import { textOf } from "@/lib/base/json";
import type { Component } from "../../component";
import { defineKind, type Kind } from "../../kind";
import { agentNameSchema } from "../names";

/** An ending of a graph. It is a participant, so that edges and speaker rules name it as they name any other. */
export const failEnding = defineKind({
  provider: "teamwright.agents.Fail",
  type: "agent",
  label: "End as failed",
  help: "Ends the run as failed, with your message, when an edge or a rule leads to it.",
  icon: "octagon",
  schema: z.object({
    name: agentNameSchema,
    message: z.string().min(1, "is empty; say why the run fails").meta({
      title: "Message",
      description: "Why the run failed. The caller gets it as the error.",
      widget: "prose",
      template: "always",
    }),
  }),
  starter: { name: "failed", message: "The team could not finish the task." },
  summary: (config) => textOf(config.message),
});

export function isEnding({ provider }: Component): boolean {
  return provider === failEnding.provider;
}

export const kinds: Kind[] = [failEnding];
