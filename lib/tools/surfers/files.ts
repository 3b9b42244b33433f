import { realpath } from "node:fs/promises";
import { TeamwrightError } from "@/lib/base/errors";
import type { JsonObject } from "@/lib/base/json";
import { fileSurfer } from "@/lib/config/kinds/agents/surfers";
import { configOf } from "@/lib/config/resolve";
import { type FilePlace, type FileView, filePlaceSchema } from "@/lib/engine/agents/surfers/views";
import { assertAllowed, checkSharedFolder } from "@/lib/sandbox/confine";
import { INSIDE } from "@/lib/sandbox/sandbox";
import { ownKey, type ToolAdapter, type ToolContext } from "../adapter";
import { findPage } from "./find-page";
import { FolderReader } from "./folder-reader";
import { hostPath } from "./folders";

type Position = Pick<FilePlace, "page" | "search"> & { note?: string | undefined };

async function readerFor({ tool, consent, workspace, item }: ToolContext): Promise<FolderReader> {
  const config = configOf(fileSurfer, tool);
  assertAllowed(fileSurfer.consentItems?.(config, tool) ?? [], consent);
  const folder = config.base_path ? hostPath(config.base_path) : await workspace.folder();
  if (config.base_path) await checkSharedFolder(folder, workspace.appdir);
  const top = await realpath(folder);
  return workspace.keep(
    ownKey({ item }, `files in ${top}`),
    async () => new FolderReader(top, [config.base_path ? folder : INSIDE.work]),
  );
}

function searched(pages: string[], { page, search }: Position, start: number): Position {
  if (!search?.trim()) return { page, note: "There is nothing to search for; give find_on_page_ctrl_f some words." };
  const found = findPage(pages, search, start);
  if (found === undefined) return { page, search, note: `'${search}' was not found.` };
  return {
    page: found + 1,
    search,
    note: start === page && found + 1 === page ? `No other page has '${search}'.` : undefined,
  };
}

function move(name: string, args: JsonObject, pages: string[], { page, search }: Position): Position {
  switch (name) {
    case "open_path":
      return { page: 1 };
    case "page_down":
      return page < pages.length ? { page: page + 1, search } : { page, search, note: "This is the last page." };
    case "page_up":
      return page > 1 ? { page: page - 1, search } : { page, search, note: "This is the first page." };
    case "find_next":
      return searched(pages, { page, search }, page);
    case "find_on_page_ctrl_f":
      // The same search again goes on to the next match.
      return searched(
        pages,
        { page, search: String(args.search_string) },
        args.search_string === search ? page : page - 1,
      );
    default:
      throw new TeamwrightError("bad_request", `A file surfer cannot ${name}; choose one of its tools.`);
  }
}

/** It keeps no place of its own: each call brings the one that the last call returned. */
export const fileSurferAdapter: ToolAdapter = {
  async call(name, args, context) {
    const from = filePlaceSchema.parse(args.place);
    const reader = await readerFor(context);
    const isOpening = name === "open_path";
    const { path, title, pages, notes } = await (isOpening
      ? reader.open(String(args.path).trim() || ".", from.path, context.signal)
      : reader.open(from.path, ".", context.signal));
    const { note, ...place } = move(name, args, pages, { ...from, page: Math.min(from.page, pages.length) });
    const view: FileView = {
      place: { path, ...place },
      title,
      pages: pages.length,
      text: pages[place.page - 1] ?? "",
      notes: [...(isOpening ? notes : []), ...(note ? [note] : [])],
    };
    return JSON.stringify(view);
  },
};
