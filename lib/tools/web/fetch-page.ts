import { LRUCache } from "lru-cache";
import { TeamwrightError } from "@/lib/base/errors";
import { fetchPage } from "@/lib/config/kinds/tools/web";
import { configOf } from "@/lib/config/resolve";
import { splitIntoParts } from "@/lib/documents/split-text";
import { withTableHeaders } from "@/lib/documents/tables/continued";
import type { Resource, ToolAdapter } from "../adapter";
import { type Page, readPage } from "./read-page";

/** A session's latest long pages, so that later parts continue the text that the first came from. */
class LongPages extends LRUCache<string, Page> implements Resource {
  readonly isStateless = true;

  constructor() {
    super({ max: 8 });
  }

  async close(): Promise<void> {
    this.clear();
  }
}

export const fetchPageAdapter: ToolAdapter = {
  async call(_name, args, context) {
    const { part_characters, timeout } = configOf(fetchPage, context.tool);
    const [address, number] = [String(args.url).trim(), Number(args.part ?? 1)];
    const longPages = await context.workspace.keep("long pages", async () => new LongPages());
    const page = (number > 1 && longPages.get(address)) || (await readPage(address, timeout, context));
    const parts = withTableHeaders(splitIntoParts(page.text, part_characters));
    const part = parts[number - 1];
    if (part === undefined) {
      throw new TeamwrightError("bad_request", `There is no part ${number}; the page's last part is ${parts.length}.`);
    }
    const lines = [...page.notes.map((note) => `[${note}]`), part];
    if (parts.length > 1) {
      longPages.set(address, page);
      const next = number < parts.length ? ` For the next, call again with "part": ${number + 1}.` : "";
      lines.push(`[Part ${number} of ${parts.length}.${next}]`);
    }
    return { content: lines.filter(Boolean).join("\n\n"), isError: page.isError, files: page.files };
  },
};
