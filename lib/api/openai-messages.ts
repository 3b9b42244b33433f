// An OpenAI chat request's messages, as a team's task and history.
import { z } from "zod";
import { TeamwrightError } from "@/lib/base/errors";
import type { HistoryEntry } from "@/lib/engine/history";
import type { ChatMessage, Image } from "@/lib/protocol/messages";
import { textMessage } from "@/lib/protocol/messages";

const partSchema = z.discriminatedUnion("type", [
  z.object({ type: z.literal("text"), text: z.string() }),
  z.object({ type: z.literal("refusal"), refusal: z.string() }),
  z.object({ type: z.literal("image_url"), image_url: z.object({ url: z.string() }) }),
]);

export const chatEntrySchema = z.object({
  role: z.enum(["system", "developer", "user", "assistant", "tool", "function"]),
  content: z.union([z.string(), z.array(partSchema)]).nullish(),
});

type Entry = z.output<typeof chatEntrySchema>;

function toPart(part: z.output<typeof partSchema>): string | Image {
  if (part.type !== "image_url") return part.type === "text" ? part.text : part.refusal;
  const [prefix] = /^data:image\/[\w.+-]+;base64,/.exec(part.image_url.url) ?? [];
  if (prefix) return { data: part.image_url.url.slice(prefix.length) };
  throw new TeamwrightError("bad_request", "An image's address is not fetched; send the image as a base64 data: URL.");
}

function toHistoryEntry({ role, content }: Entry): HistoryEntry {
  const parts = typeof content === "string" ? [content] : (content ?? []).map(toPart);
  const source = role === "developer" ? "system" : role;
  const plain = textMessage(source, parts.join("\n"));
  const hasImage = parts.some((part) => typeof part !== "string");
  const message: ChatMessage = hasImage ? { ...plain, content: parts, type: "MultiModalMessage" } : plain;
  if (source === "system") return { message, voice: "system" };
  return source === "assistant" ? { message, voice: "team" } : { message };
}

/** The last message is the task. Instructions that follow it still count. */
export function readConversation(entries: Entry[]): { task: ChatMessage; history: HistoryEntry[] } {
  const last = entries.findLast(({ role }) => role !== "system" && role !== "developer");
  if (last?.role !== "user")
    throw new TeamwrightError(
      "bad_request",
      "The last message is not the user's; end `messages` with the task for the team.",
    );
  const history = entries.filter((entry) => entry !== last && entry.content?.length).map(toHistoryEntry);
  return { task: toHistoryEntry(last).message, history };
}
