// What a field with the `file` widget holds: an upload, a sample that comes with Teamwright, or a path on the host.

export type FileReference =
  | { source: "upload"; id: string; name: string }
  | { source: "sample"; name: string }
  | { source: "host"; path: string; name: string };

export const SALES_SAMPLE = "sample:sales.sqlite";
export const MAX_UPLOAD_BYTES = 10 * 1024 * 1024;

export function uploadReference(id: string, name: string): string {
  return `upload:${id}/${name}`;
}

export function baseName(path: string): string {
  return path.split(/[/\\]/).at(-1) ?? path;
}

export function parseFileReference(text: string): FileReference {
  const [, id, name] = /^upload:([\da-f]{32})\/(.+)$/.exec(text) ?? [];
  if (id && name) return { source: "upload", id, name };
  if (text === SALES_SAMPLE) return { source: "sample", name: "sales.sqlite" };
  return { source: "host", path: text, name: baseName(text) };
}
