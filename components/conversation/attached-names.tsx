import { Paperclip } from "lucide-react";
import type { ReactNode } from "react";
import type { NotedText } from "@/lib/protocol/attachments";

/** The files that go with a message, in one line. */
export function AttachedNames({ files }: Pick<NotedText, "files">): ReactNode {
  if (!files.length) return null;
  return (
    <p className="flex gap-1.5 text-muted text-sm">
      <Paperclip role="img" aria-label="Attached" className="mt-0.5" />
      <span className="min-w-0 wrap-anywhere">{files.map(({ name }) => name).join(", ")}</span>
    </p>
  );
}
