import { toast } from "sonner";

export function fileNameFor(title: string, extension: string): string {
  const stem = title
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]+/gu, "-")
    .replace(/^-|-$/g, "");
  return `${stem || "untitled"}.${extension}`;
}

export function download(name: string, text: string): void {
  const link = Object.assign(document.createElement("a"), {
    href: URL.createObjectURL(new Blob([text])),
    download: name,
  });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

export function warnOfExport(name: string, notes: string[]): void {
  if (!notes.length) return;
  toast.warning(`Exported ${name}`, { description: notes.map((note) => <p key={note}>{note}</p>), duration: 15_000 });
}
