// Files into and out of routes.
import { TeamwrightError } from "@/lib/base/errors";
import { rasterTypeOf } from "@/lib/protocol/raster";
import type { SentFile } from "@/lib/studio/sessions/views";
import { parseJsonBody, readBytes } from "./request";

export function isForm(request: Request): boolean {
  return /^multipart\/form-data/i.test(request.headers.get("content-type") ?? "");
}

export function requireFiles<File>(files: File[]): File[] {
  if (files.length) return files;
  throw new TeamwrightError("bad_request", "The body has no file; send multipart/form-data with one or more.");
}

/** The files may have any field name. The field `json` holds what a JSON body would, and `task` may also stand alone. */
export async function readForm(request: Request): Promise<{ fields: object; files: SentFile[] }> {
  const body = new Response(new Uint8Array(await readBytes(request)), { headers: request.headers });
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
  return new Response(new Uint8Array(bytes), { headers });
}
