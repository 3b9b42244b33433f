// What the judge and the simulated user share: one question to a model, with texts that it must take as data.
import { createHash } from "node:crypto";
import type { Component } from "@/lib/config/component";
import { assistantAgent } from "@/lib/config/kinds/agents/agents";
import { createComponent } from "@/lib/config/registry";
import { modelText } from "@/lib/engine/message-text";
import type { Message } from "@/lib/protocol/messages";
import { linesOf } from "./conversation";

export function modelAgent(name: string, instructions: string, model: Component): Component {
  return createComponent(assistantAgent, { name, system_message: instructions, model_client: model });
}

/** Each text between tags that end in a hash of all the texts, so that none of them can hold a closing tag. */
export function sections(texts: Record<string, string>): string {
  const mark = createHash("sha256").update(JSON.stringify(texts)).digest("hex").slice(0, 16);
  return Object.entries(texts)
    .filter(([name, text]) => text || name === "answer")
    .map(([name, text]) => `<${name}-${mark}>\n${text}\n</${name}-${mark}>`)
    .join("\n\n");
}

/** One line of JSON for each message, so that no message can pass for two. */
export function transcriptOf(history: { role: string; content: string }[] = [], messages: Message[]): string {
  const earlier = history.filter(({ role }) => role !== "system").map(({ role, content }) => ({ [role]: content }));
  const lines = linesOf(messages).map(({ message, role }) => ({
    [role === "team" ? message.source : "user"]: modelText(message),
  }));
  return [...earlier, ...lines].map((line) => JSON.stringify(line)).join("\n");
}
