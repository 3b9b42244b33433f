// Files sent with a message. The model learns of them from a note under the text, which the chat reads back.

const MAX_ATTACHMENTS = 10;
/** For one message, so that it fits in one request. */
export const MAX_ATTACHED_BYTES = 10 * 1024 * 1024;
/** 5 MB in base64, which is the most that every provider takes. */
export const MAX_IMAGE_BYTES = 3.75 * 1024 * 1024;

const HEADING = "[Attached files, saved in the working folder]";
const LISTED = /^- (.+) \(([\d.]+ (?:bytes?|KB|MB))\)/;

export interface Attached {
  name: string;
  size: number;
  /** What the model is told about it, in a few words. */
  remark?: string | undefined;
  /** A document's text, or as much of it as fits. */
  text?: string | undefined;
}

export function formatSize(bytes: number): string {
  if (bytes < 1024) return bytes === 1 ? "1 byte" : `${bytes} bytes`;
  return bytes < 1024 * 1024 ? `${Math.round(bytes / 1024)} KB` : `${Number((bytes / 1024 / 1024).toFixed(2))} MB`;
}

/** Why these files cannot go with one message, if they cannot. */
export function attachmentProblem(files: { name: string; size: number }[]): string | undefined {
  const most = formatSize(MAX_ATTACHED_BYTES);
  const [empty, large] = [files.find(({ size }) => !size), files.find(({ size }) => size > MAX_ATTACHED_BYTES)];
  if (empty) return `${empty.name} is empty, or is a folder; attach a file that has something in it.`;
  if (large) return `${large.name} is larger than ${most}; attach a smaller file, or a part of it.`;
  if (files.length > MAX_ATTACHMENTS) return `A message takes ${MAX_ATTACHMENTS} files; send the rest with another.`;
  const total = files.reduce((sum, { size }) => sum + size, 0);
  return total > MAX_ATTACHED_BYTES ? `A message takes ${most} of files; send the rest with another.` : undefined;
}

export function withNote(typed: string, files: Attached[]): string {
  const list = files.map(({ name, size, remark }) => `- ${name} (${formatSize(size)})${remark ? `: ${remark}` : ""}`);
  const texts = files.flatMap(({ name, text }) => (text ? `<file name="${name}">\n${text}\n</file>` : []));
  return [typed, [HEADING, ...list].join("\n"), ...texts].filter(Boolean).join("\n\n");
}

export interface NotedText {
  typed: string;
  /** Empty when nothing was attached. */
  note: string;
  files: { name: string; size: string }[];
}

/** Splits a message's text into what was typed and what was added for the model. */
export function splitNote(text: string): NotedText {
  const start = `\n\n${text}`.indexOf(`\n\n${HEADING}\n- `);
  if (start < 0) return { typed: text, note: "", files: [] };
  const note = text.slice(start);
  const [list = ""] = note.split("\n\n", 1);
  const files = list.split("\n").flatMap((line) => {
    const [, name, size] = LISTED.exec(line) ?? [];
    return name && size ? { name, size } : [];
  });
  return { typed: text.slice(0, start).trimEnd(), note, files };
}

/** What stands for a message in a title or a list: what was typed, or else the names of its files. */
export function captionOf(text: string): string {
  const { typed, files } = splitNote(text);
  return typed || files.map(({ name }) => name).join(", ");
}

/** The text with what was typed replaced, so that its files stay. A replacement with a note of its own is taken whole. */
export function withTyped(text: string, typed: string): string {
  return splitNote(typed).note ? typed : [typed, splitNote(text).note].filter(Boolean).join("\n\n");
}
