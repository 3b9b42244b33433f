// Files into and out of routes.
import { MIMEType } from "node:util";
import { TeamwrightError } from "@/lib/base/errors";
import { limitSetting } from "@/lib/base/limit-setting";
import { rasterTypeOf } from "@/lib/protocol/raster";
import type { SentFile } from "@/lib/studio/sessions/views";
import { parseJsonBody, readBytes } from "./request";
import { download } from "./shared-body";

const PARTS_SETTING = "TEAMWRIGHT_MAX_FORM_PARTS";

export function isForm(request: Request): boolean {
  return /^multipart\/form-data *(;|$)/i.test(request.headers.get("content-type") ?? "");
}

export function requireFiles<File>(files: File[]): File[] {
  if (files.length) return files;
  throw new TeamwrightError("bad_request", "The body has no file; send multipart/form-data with one or more.");
}

/** Parsing a form costs far more for each part than for each byte. */
function assertFewParts(bytes: Uint8Array, { headers }: Request): void {
  const limit = limitSetting(PARTS_SETTING);
  const boundary = `--${new MIMEType(headers.get("content-type") ?? "").params.get("boundary")}`;
  const body = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  for (let parts = 0, at = body.indexOf(boundary); at >= 0; at = body.indexOf(boundary, at + boundary.length)) {
    if (parts++ <= limit) continue;
    const message = `The form has more than ${limit} files and fields; send fewer at once, or raise ${PARTS_SETTING}.`;
    throw new TeamwrightError("too_large", message);
  }
}

/** The files may have any field name. The field `json` holds what a JSON body would, and `task` may also stand alone. */
export async function readForm(request: Request): Promise<{ fields: object; files: SentFile[] }> {
  const bytes = await readBytes(request);
  assertFewParts(bytes, request);
  const body = new Response(new Uint8Array(bytes), { headers: request.headers });
  const form = await body.formData().catch(() => new FormData());
  const [task, json] = [form.get("task"), form.get("json")];
  const files = requireFiles([...form.values()].filter((value) => typeof value !== "string"));
  return {
    fields: {
      ...(typeof json === "string" && (parseJsonBody(json) as object)),
      // A form turns each line break into CRLF.
      ...(typeof task === "string" && { task: task.replaceAll("\r\n", "\n") }),
    },
    files: await Promise.all(
      files.map(async (file) => ({ name: file.name, bytes: new Uint8Array(await file.arrayBuffer()) })),
    ),
  };
}

export function downloadHeaders(name: string, mediaType: string): HeadersInit {
  const encoded = encodeURIComponent(name).replace(/['()*]/g, (mark) => `%${mark.charCodeAt(0).toString(16)}`);
  return { "content-type": mediaType, "content-disposition": `attachment; filename*=UTF-8''${encoded}` };
}

/** Only a raster image keeps its type, so that nothing that a model or a user wrote opens as a page of ours. */
export function fileResponse(name: string, bytes: Uint8Array): Response {
  const headers = downloadHeaders(name, rasterTypeOf(bytes) ?? "application/octet-stream");
  return download(bytes, headers);
}
