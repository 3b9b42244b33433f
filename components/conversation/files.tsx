import { Download } from "lucide-react";
import type { ReactNode } from "react";
import type { ToolFile } from "@/lib/protocol/messages";
import { urlOf } from "../api/routes";
import { buttonStyle } from "../ui/button-style";
import { Picture } from "./picture";

/** In an `<img>`, an SVG runs no script and loads nothing. */
const PICTURE = /^image\/(png|jpeg|gif|webp|svg\+xml)$/;

export function workFileUrl(sessionId: string, name: string): string {
  return urlOf("getSessionFile", { id: sessionId, name });
}

/** The bytes of a file in a session's history are fetched only when they are shown or saved. */
function addressOf({ data, stored }: ToolFile, mediaType: string): string {
  if (!stored) return `data:${mediaType};base64,${data}`;
  return urlOf("getRunFile", { id: stored.runId, event: stored.event, index: stored.index });
}

/** What a tool made. A link has no type of its own, so the browser saves the file and never opens it. */
export function Files({ files }: { files: ToolFile[] }): ReactNode {
  return (
    <ul className="flex flex-wrap items-end gap-2">
      {files.map((file) => (
        <li key={file.name} className="flex min-w-0 max-w-full flex-col items-start gap-1.5">
          {PICTURE.test(file.mediaType) && <Picture src={addressOf(file, file.mediaType)} alt={file.name} />}
          <a
            href={addressOf(file, "application/octet-stream")}
            download={file.name}
            className={`${buttonStyle()} max-w-full`}
          >
            <Download /> <span className="truncate">{file.name}</span>
          </a>
        </li>
      ))}
    </ul>
  );
}
