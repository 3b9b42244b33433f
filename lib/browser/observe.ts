import type { PageView, Target } from "@/lib/engine/agents/surfers/views";
import type { ToolFile } from "@/lib/protocol/messages";
import { readMetadata } from "./in-page/describe";
import type { Focus } from "./in-page/scan-frame";
import { type PageScan, scanPage } from "./scan-page";
import { takeScreenshot, withMarks } from "./screenshot";
import type { Tab } from "./tabs";

// Together these keep a view within the size of a tool's result.
const MAX_CHARACTERS = { onScreen: 12_000, whole: 80_000, metadata: 2000, title: 300, url: 4000 };
const MAX_TARGETS = { onScreen: 250, above: 10, offScreen: 31 };

export interface Observation {
  view: Omit<PageView, "notes">;
  picture: ToolFile;
  scan: PageScan;
}

function cut(text: string, most: number): string {
  return (text.length > most ? `${text.slice(0, most)}… [The rest is left out.]` : text).toWellFormed();
}

/** Those on screen, and the nearest of the others. */
function targetsToList({ targets }: PageScan): PageScan["targets"] {
  const others = targets.filter(({ isOnScreen }) => !isOnScreen);
  const above = others.filter(({ isAbove }) => isAbove).slice(-MAX_TARGETS.above);
  const offScreen = [...above, ...others.filter(({ isAbove }) => !isAbove)].slice(0, MAX_TARGETS.offScreen);
  return [...targets.filter(({ isOnScreen }) => isOnScreen).slice(0, MAX_TARGETS.onScreen), ...offScreen];
}

export async function observe({ page, session }: Tab, focus: Focus): Promise<Observation> {
  const [scan, screenshot, title, metadata] = await Promise.all([
    scanPage(page, focus),
    takeScreenshot(session),
    page.title(),
    focus === "screen" ? page.evaluate(readMetadata) : "",
  ]);
  const listed = focus === "targets" ? targetsToList(scan) : [];
  const marks = listed.flatMap(({ id, box }) => (box ? { id, box } : []));
  const view = {
    url: page.url().slice(0, MAX_CHARACTERS.url),
    title: cut(title, MAX_CHARACTERS.title),
    scroll: scan.scroll,
    text: cut(scan.text, focus === "whole" ? MAX_CHARACTERS.whole : MAX_CHARACTERS.onScreen),
    metadata: cut(metadata, MAX_CHARACTERS.metadata),
    targets: listed.map(
      ({ id, name, role, use, isOnScreen, state }): Target => ({
        id,
        name: name.toWellFormed(),
        role,
        use,
        isOnScreen,
        state,
      }),
    ),
  };
  return { view, scan, picture: focus === "screen" ? screenshot : await withMarks(screenshot, marks, session) };
}
