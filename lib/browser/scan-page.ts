// Joins what is found in a page's frames into one text and one numbered list of targets.

import pTimeout from "p-timeout";
import type { ElementHandle, Frame, JSHandle, Page } from "playwright-core";
import type { PageView, Target } from "@/lib/engine/agents/surfers/views";
import { kindOf, nameOf, stateOf } from "./in-page/describe";
import { type Box, isReachable, overlap, textInView } from "./in-page/geometry";
import { type Focus, type FoundFrame, type FoundTarget, type FrameScan, scanFrame } from "./in-page/scan-frame";
import { script } from "./in-page/script";

/** As in AutoGen. */
const FIRST_ID = 10;
const MAX_FRAMES = 20;
const MAX_DEPTH = 4;
const FRAME_MS = 3000;
const EVERYTHING: Box = { left: 0, top: 0, right: 100_000, bottom: 100_000 };

export type LocatedTarget = Omit<FoundTarget, "index"> & { element(): Promise<ElementHandle<Element>> };

export interface PageScan {
  text: string;
  scroll: PageView["scroll"];
  /** In the order of the document, so that a page gives the same ids each time. */
  targets: (LocatedTarget & Pick<Target, "id">)[];
  /** Lets the page forget the elements. */
  release(): void;
}

interface ScanContext {
  screen: Box | undefined;
  focus: Focus;
  depth: number;
  handles: JSHandle[];
}

interface FrameTreeScan extends Pick<PageScan, "text" | "scroll"> {
  targets: LocatedTarget[];
  scroller: LocatedTarget["element"];
}

function shifted(box: Box | undefined, left: number, top: number): Box | undefined {
  return box && { left: box.left + left, top: box.top + top, right: box.right + left, bottom: box.bottom + top };
}

/** A frame that scrolls is a target itself. */
async function scanChild(
  owner: ElementHandle,
  found: FoundFrame,
  walk: ScanContext,
): Promise<Pick<FrameTreeScan, "text" | "targets">> {
  const { name, left, top, box } = found;
  const frame = await owner.contentFrame();
  // One that loads lazily has no document yet, and would never answer.
  if (!frame?.url()) return { text: "", targets: [] };
  const { text, targets, scroll, scroller } = await scanTree(frame, {
    ...walk,
    screen: shifted(box, -left, -top),
    depth: walk.depth + 1,
  });
  const own: LocatedTarget = {
    name,
    role: "iframe",
    use: "scroll",
    box,
    isOnScreen: true,
    isAbove: false,
    element: scroller,
  };
  const inside = targets.map((target) => ({
    ...target,
    box: shifted(target.box, left, top),
    isAbove: target.isAbove || (!box && top < 0),
  }));
  return { text, targets: box && scroll.total > scroll.height + 5 ? [own, ...inside] : inside };
}

async function scanTree(frame: Frame, walk: ScanContext): Promise<FrameTreeScan> {
  const { screen, focus, depth, handles } = walk;
  const parts = { kindOf, nameOf, stateOf, overlap, isReachable, textInView, screen, focus };
  const scan = await frame.evaluateHandle<FrameScan>(script(scanFrame, parts));
  handles.push(scan);
  const elementAt = (index: number) => scan.evaluateHandle(({ elements }, at) => elements.at(at) as Element, index);
  const { text, targets, frames, scroll } = await scan.evaluate(({ findings }) => findings);

  const entered = depth < MAX_DEPTH ? frames.slice(0, MAX_FRAMES) : [];
  const children = new Map(
    await Promise.all(
      entered.map(async (found) => {
        const scanning = elementAt(found.index).then((owner) => scanChild(owner, found, walk));
        // A frame that hangs or has just gone is left out.
        return [
          found.index,
          await pTimeout(scanning, { milliseconds: FRAME_MS, message: false }).catch(() => undefined),
        ] as const;
      }),
    ),
  );
  const own = targets.map(({ index, ...target }) => ({
    index,
    targets: [{ ...target, element: () => elementAt(index) }],
  }));
  const inner = [...children].map(([index, child]) => ({ index, targets: child?.targets ?? [] }));
  return {
    text: text.map((piece) => (typeof piece === "string" ? piece : `\n${children.get(piece)?.text ?? ""}\n`)).join(""),
    targets: [...own, ...inner].sort((one, other) => one.index - other.index).flatMap((entry) => entry.targets),
    scroll,
    scroller: () => elementAt(-1),
  };
}

/** One line for each block, with a bar between the cells of a row. */
function tidy(text: string): string {
  const lines = text
    .split("\n")
    .map((line) => line.trim().replace(/\s+/g, (gap) => (gap.includes("\t") ? " | " : " ")));
  return lines.filter(Boolean).join("\n");
}

export async function scanPage(page: Page, focus: Focus): Promise<PageScan> {
  const handles: JSHandle[] = [];
  const { text, targets, scroll } = await scanTree(page.mainFrame(), {
    screen: EVERYTHING,
    focus,
    depth: 0,
    handles,
  });
  return {
    text: tidy(text),
    scroll,
    targets: targets.map((target, index) => ({ ...target, id: FIRST_ID + index })),
    release: () => void Promise.allSettled(handles.map((handle) => handle.dispose())),
  };
}
