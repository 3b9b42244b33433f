import { lstat, readdir, realpath, stat } from "node:fs/promises";
import { basename, dirname, join, relative, resolve, sep } from "node:path";
import { LRUCache } from "lru-cache";
import { MAX_DOCUMENT_BYTES } from "@/lib/base/document-limit";
import { systemCodeOf, TeamwrightError } from "@/lib/base/errors";
import { MAX_CHARACTERS } from "@/lib/documents/document";
import { assertDocumentSize, readDocument } from "@/lib/documents/read-document";
import { splitIntoParts } from "@/lib/documents/split-text";
import { withTableHeaders } from "@/lib/documents/tables/continued";
import { isWithin } from "@/lib/sandbox/folders";
import { readWorkFile } from "@/lib/sandbox/work-files";
import type { Resource } from "../adapter";

/** As in AutoGen. */
const PAGE_CHARACTERS = 5120;
const MAX_ENTRIES = 5000;

export interface Opened {
  /** From the top folder, which is ".". */
  path: string;
  title: string;
  pages: string[];
  notes: string[];
}

type Text = Pick<Opened, "pages" | "notes">;

async function entryLine(folder: string, name: string): Promise<string> {
  const stats = await lstat(join(folder, name)).catch(() => undefined);
  const size = stats?.isFile() ? stats.size : stats?.isSymbolicLink() ? "link" : "";
  const time = stats?.mtime.toISOString().slice(0, 16).replace("T", " ") ?? "";
  return `| ${name.replaceAll("|", "\\|").replace(/\s/g, " ")}${stats?.isDirectory() ? "/" : ""} | ${size} | ${time} |`;
}

/** The files in and below one folder, as pages of text. Nothing outside it can be opened, by `..` or by a link. */
export class FolderReader implements Resource {
  readonly isStateless = true;
  /** A cache, so that the next page does not read a large document again. */
  private readonly texts = new LRUCache<string, Text>({
    maxSize: 2 * MAX_CHARACTERS,
    sizeCalculation: ({ pages }) => pages.length * PAGE_CHARACTERS,
  });

  /** `top` is a real path, and `aliases` are the other names that agents may know it by. */
  constructor(
    private readonly top: string,
    private readonly aliases: string[],
  ) {}

  async close(): Promise<void> {
    this.texts.clear();
  }

  /** A relative path is looked for beside `from`, which is what is open, and then from the top. */
  async open(wanted: string, from: string, signal: AbortSignal): Promise<Opened> {
    const real = await this.locate(wanted, from);
    const path = relative(this.top, real).replaceAll(sep, "/") || ".";
    const text = await this.textOf(real, path, signal).catch((error: unknown) => {
      const code = systemCodeOf(error);
      if (!code?.startsWith("E")) throw error;
      throw new TeamwrightError("forbidden", `${path} cannot be read (${code}); open another.`);
    });
    return { path, title: path === "." ? "The top folder" : basename(path), ...text };
  }

  private async locate(wanted: string, from: string): Promise<string> {
    const { top } = this;
    const alias = this.aliases.find((name) => wanted === name || wanted.startsWith(`${name}/`));
    const path = alias ? join(top, wanted.slice(alias.length)) : wanted;
    const open = resolve(top, from);
    const beside = (await stat(open).catch(() => undefined))?.isFile() ? dirname(open) : open;
    const bases = path === "." ? [top] : [beside, top];
    const candidates = bases.map((base) => resolve(base, path)).filter((candidate) => isWithin(top, candidate));
    const reals = await Promise.all(candidates.map((candidate) => realpath(candidate).catch(() => undefined)));
    const real = reals.find((candidate) => candidate !== undefined);
    if (real && isWithin(top, real)) return real;
    if (!real && candidates.length) {
      throw new TeamwrightError("not_found", `File not found: ${wanted}; open '.' to see what there is.`);
    }
    throw new TeamwrightError(
      "forbidden",
      `${wanted} leads outside the folder that this agent may read; open '.' to see what is inside.`,
    );
  }

  private async textOf(real: string, path: string, signal: AbortSignal): Promise<Text> {
    const stats = await stat(real);
    if (stats.isDirectory()) return this.list(real, path);
    if (stats.isFile() && !stats.size) return { pages: [""], notes: ["The file is empty."] };
    assertDocumentSize(stats.size, path);
    const version = `${stats.ino} ${stats.size} ${stats.mtimeMs} ${path}`;
    const text = this.texts.get(version) ?? (await this.read(path, signal));
    this.texts.set(version, text);
    return text;
  }

  private async read(path: string, signal: AbortSignal): Promise<Text> {
    const bytes = await readWorkFile(this.top, path, MAX_DOCUMENT_BYTES);
    if (!bytes)
      throw new TeamwrightError("forbidden", `${path} is not an ordinary file that can be read; open another.`);
    const { pages, notes } = await readDocument(bytes, path, signal);
    const numbered =
      pages.length > 1 ? pages.map((page, index) => `[Page ${index + 1} of the document]\n${page}`) : pages;
    return { pages: withTableHeaders(splitIntoParts(numbered.join("\n\n"), PAGE_CHARACTERS)), notes };
  }

  private async list(real: string, path: string): Promise<Text> {
    const names = (await readdir(real)).sort();
    const lines = await Promise.all(names.slice(0, MAX_ENTRIES).map((name) => entryLine(real, name)));
    const table = names.length
      ? ["| Name | Size | Date Modified |", "| ---- | ---- | ------------- |", ...lines]
      : ["The folder is empty."];
    const notes =
      names.length > MAX_ENTRIES ? [`Only the first ${MAX_ENTRIES} of ${names.length} entries are listed.`] : [];
    return { pages: splitIntoParts([`# Index of ${path}`, "", ...table].join("\n"), PAGE_CHARACTERS), notes };
  }
}
