import { z } from "zod";
import { memoryContentSchema } from "@/lib/protocol/messages";
import { defineKind, type Kind } from "../../kind";
import { forEachItem } from "../item-defaults";
import * as knowledge from "./knowledge";

export const listMemory = defineKind({
  provider: "autogen_core.memory.ListMemory",
  type: "memory",
  label: "Notes",
  help: "A fixed list of facts that the agent is reminded of on every turn.",
  icon: "notebook-text",
  schema: z.object({
    memory_contents: z.array(memoryContentSchema).default([]).meta({
      title: "Notes",
      description: "The agent is given all of them, in this order.",
    }),
    name: z.string().optional().meta({ title: "Name", group: "Advanced" }),
  }),
  starter: { memory_contents: [{ content: "The user prefers short answers.", mime_type: "text/plain" }] },
  fillForExport: (config) =>
    config.memory_contents === null
      ? { memory_contents: [] }
      : forEachItem(config, "memory_contents", "mime_type", "text/plain"),
  summary({ memory_contents }) {
    const count = Array.isArray(memory_contents) ? memory_contents.length : 0;
    return `${count} ${count === 1 ? "note" : "notes"}`;
  },
});

export const kinds: Kind[] = [...knowledge.kinds, listMemory];
