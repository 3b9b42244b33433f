import { Download } from "lucide-react";
import type { ReactNode } from "react";
import type { ToolFile } from "@/lib/config/messages";
import { buttonStyle } from "../ui/button-style";

/** In an `<img>`, an SVG runs no script and loads nothing. */
const PICTURE = /^image\/(png|jpeg|gif|webp|svg\+xml)$/;

/** What a tool made. A link has no type of its own, so the browser saves the file and never opens it. */
export function Files({ files }: { files: ToolFile[] }): ReactNode {
  return (
    <ul className="flex flex-wrap items-end gap-2">
      {files.map(({ name, mediaType, data }) => (
        <li key={name} className="flex min-w-0 max-w-full flex-col items-start gap-1.5">
          {PICTURE.test(mediaType) && (
            <img src={`data:${mediaType};base64,${data}`} alt={name} className="max-h-80 rounded-lg border bg-white" />
          )}
          <a
            href={`data:application/octet-stream;base64,${data}`}
            download={name}
            className={`${buttonStyle()} max-w-full`}
          >
            <Download /> <span className="truncate">{name}</span>
          </a>
        </li>
      ))}
    </ul>
  );
}
