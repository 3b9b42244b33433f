import type { Image } from "@/lib/protocol/messages";

export type MediaType = "image/png" | "image/jpeg" | "image/gif" | "image/webp";

/** An AutoGen image is bare base64, so its type is read from its first bytes. */
export function mediaTypeOf({ data }: Image): MediaType {
  const start = Buffer.from(data.slice(0, 16), "base64").toString("latin1");
  if (start.startsWith("\xff\xd8\xff")) return "image/jpeg";
  if (start.startsWith("GIF8")) return "image/gif";
  return start.startsWith("RIFF") && start.endsWith("WEBP") ? "image/webp" : "image/png";
}
