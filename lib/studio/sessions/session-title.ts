import { displayText } from "@/lib/engine/message-text";
import { captionOf } from "@/lib/protocol/attachments";
import type { Task } from "@/lib/protocol/messages";

const TITLE_LENGTH = 80;

/** A session is named after what its first message says, or else after the files that came with it. */
export function titleOf(task: Task | undefined): string | null {
  const [first = ""] = [task ?? []].flat();
  const caption = captionOf(typeof first === "string" ? first : displayText(first));
  const text = caption.slice(0, 1000).replace(/\s+/g, " ").trim();
  const letters = [...text];
  return letters.length > TITLE_LENGTH ? `${letters.slice(0, TITLE_LENGTH - 1).join("")}…` : text || null;
}
