// Events for readers that do not want the bytes of the files that tools made.
import type { StoredEvent } from "@/lib/protocol/run-events";
import { hashesIn } from "./texts";

/** A page can show an SVG only from its bytes, since no route serves one under its own type. */
const SVG = "image/svg+xml";

/** A packed event in which each stored file has its place instead of its `data`. */
export function withoutFileData(packed: string, { runId, seq }: { runId: string; seq: number }): string {
  if (!packed.includes('"files":')) return packed;
  const event: StoredEvent = JSON.parse(packed);
  if (event.type !== "ToolCallFinished") return packed;
  const files = event.files?.map((file, index) =>
    file.mediaType === SVG || !hashesIn(JSON.stringify(file.data)).length
      ? file
      : { ...file, data: "", stored: { runId, event: seq, index } },
  );
  return JSON.stringify({ ...event, files });
}
