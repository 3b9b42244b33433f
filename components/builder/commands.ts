// The builder's commands. The keyboard, the command menu, the selection's bar and the list of shortcuts all read this.
import {
  BracesIcon,
  ClipboardPasteIcon,
  CommandIcon,
  CopyIcon,
  CopyPlusIcon,
  CornerLeftUpIcon,
  FlagIcon,
  FolderOpenIcon,
  KeyboardIcon,
  LayoutGridIcon,
  ListChecksIcon,
  type LucideIcon,
  MaximizeIcon,
  PanelLeftIcon,
  PlayIcon,
  Redo2Icon,
  ScissorsIcon,
  SearchIcon,
  SlidersHorizontalIcon,
  SplineIcon,
  SquareDashedIcon,
  SquareDashedMousePointerIcon,
  Trash2Icon,
  Undo2Icon,
} from "lucide-react";
import { flushSync } from "react-dom";
import { toast } from "sonner";
import { sameJson } from "@/lib/base/json";
import { participantName } from "@/lib/config/component";
import { parentPath } from "@/lib/config/edit/edits";
import { linkRulesOf } from "@/lib/config/edit/links";
import { LEAD } from "@/lib/config/edit/links/link-rules";
import { memberNamed, membersOf } from "@/lib/config/edit/links/members";
import { tidied } from "@/lib/config/edit/positions";
import { nearestStage, stageInside } from "@/lib/config/edit/stage";
import { closeDrawer, openDrawer } from "../ui/drawer";
import { keysText } from "./keys";
import { isShown, PALETTE, SETTINGS, TEST_CHAT } from "./panels";
import {
  canDuplicate,
  duplicateSelected,
  pasteText,
  removeSelected,
  selectedPart,
  selectedParts,
  selectedText,
} from "./selection-actions";
import { type BuilderState, type BuilderStore, canvasTeamOf, hasSelection, selectedPaths } from "./store";
import { editCanvasTeam } from "./team-actions";

export interface Command {
  label: string;
  icon: LucideIcon;
  /** Such as `Mod+Shift+Z`, where Mod is Ctrl or ⌘. The first is the one shown. */
  keys: string[];
  /**
   * Where its keys work: on the canvas unless it says otherwise. `page` is anywhere but in a field, and `browser`
   * means that the keys arrive as a clipboard event.
   */
  reach?: "page" | "fields" | "browser";
  isOffered?(state: BuilderState): boolean;
  run(store: BuilderStore): void;
}

const isOnCanvas = ({ view }: BuilderState): boolean => view === "Canvas";

function selectedMember(state: BuilderState): string | undefined {
  const part = selectedPart(state);
  return part?.path.at(-2) === "participants" ? participantName(part.component) : undefined;
}

/** The card from which the keyboard would draw a link. */
function linkSource(state: BuilderState): string | undefined {
  const wiring = linkRulesOf(canvasTeamOf(state));
  const from = wiring.shape === "hub" && !selectedPart(state) ? LEAD : selectedMember(state);
  return from && !wiring.whyNotFrom?.(canvasTeamOf(state), from) ? from : undefined;
}

/** A menu's command runs outside a clipboard event, and the browser may refuse it the clipboard. */
async function withClipboard(keys: string, use: (clipboard: Clipboard) => Promise<void>): Promise<void> {
  try {
    await use(navigator.clipboard);
  } catch {
    toast(`The browser keeps the clipboard from menus; press ${keys} on the canvas.`);
  }
}

/** A window with no room for both shows a selection's settings in the chat's place, so the chat comes back first. */
function toggleTest(store: BuilderStore): void {
  const state = store.getState();
  store.setState({ isTesting: !isShown(TEST_CHAT) || hasSelection(state) });
  openDrawer(TEST_CHAT);
  state.select(null);
}

function showPalette(store: BuilderStore, isPaletteOpen: boolean): void {
  store.setState({ isPaletteOpen });
  (isPaletteOpen ? openDrawer : closeDrawer)(PALETTE);
}

export const COMMANDS = {
  menu: {
    label: "Command menu",
    icon: CommandIcon,
    keys: ["Mod+K"],
    reach: "fields",
    run: (store) => store.setState({ overlay: { kind: "commands" } }),
  },
  add: {
    label: "Search the palette",
    icon: SearchIcon,
    keys: ["/"],
    reach: "page",
    isOffered: isOnCanvas,
    run(store) {
      flushSync(() => showPalette(store, true));
      document.querySelector<HTMLInputElement>("[data-palette-search]")?.select();
    },
  },
  settings: {
    label: "Edit settings",
    icon: SlidersHorizontalIcon,
    keys: ["E"],
    isOffered: isOnCanvas,
    run(store) {
      const state = store.getState();
      flushSync(() => {
        if (!hasSelection(state)) state.select(state.openTeam);
        openDrawer(SETTINGS);
      });
      const panel = document.querySelector("[data-settings]");
      (panel?.querySelector<HTMLElement>("input, textarea, select") ?? panel?.querySelector("button"))?.focus();
    },
  },
  open: {
    label: "Open",
    icon: FolderOpenIcon,
    keys: ["O"],
    isOffered(state) {
      const part = selectedPart(state);
      return part !== undefined && stageInside(part) !== undefined;
    },
    run(store) {
      const part = selectedPart(store.getState());
      const inner = part && stageInside(part);
      if (inner) store.getState().open(inner.path);
    },
  },
  leave: {
    label: "Go up a level",
    icon: CornerLeftUpIcon,
    keys: ["U"],
    isOffered: ({ openTeam }) => openTeam.length > 0,
    run(store) {
      const { document, openTeam, open } = store.getState();
      open(nearestStage(document, parentPath(openTeam)));
    },
  },
  connect: {
    label: "Connect to…",
    icon: SplineIcon,
    keys: ["C"],
    isOffered: (state) => linkSource(state) !== undefined,
    run(store) {
      const from = linkSource(store.getState());
      if (from) store.setState({ overlay: { kind: "connect", from } });
    },
  },
  start: {
    label: "Speak first",
    icon: FlagIcon,
    keys: ["S"],
    isOffered(state) {
      const [team, name] = [canvasTeamOf(state), selectedMember(state)];
      const { startWith, starts } = linkRulesOf(team);
      return name !== undefined && startWith !== undefined && !sameJson(starts(team), [name]);
    },
    run(store) {
      const name = selectedMember(store.getState());
      if (!name) return;
      editCanvasTeam(store, (team) => linkRulesOf(team).startWith?.(team, name) ?? team);
      const state = store.getState();
      state.select(memberNamed(canvasTeamOf(state), name, state.openTeam)?.path ?? null);
    },
  },
  duplicate: {
    label: "Duplicate",
    icon: CopyPlusIcon,
    keys: ["Mod+D"],
    isOffered: canDuplicate,
    run: duplicateSelected,
  },
  copy: {
    label: "Copy as JSON",
    icon: CopyIcon,
    keys: ["Mod+C"],
    reach: "browser",
    isOffered: (state) => selectedPaths(state).length > 0,
    run: (store) =>
      void withClipboard(keysText("Mod+C"), (clipboard) => clipboard.writeText(selectedText(store.getState()))),
  },
  cut: {
    label: "Cut",
    icon: ScissorsIcon,
    keys: ["Mod+X"],
    reach: "browser",
    isOffered: (state) => selectedParts(state).length > 0,
    run: (store) =>
      void withClipboard(keysText("Mod+X"), async (clipboard) => {
        await clipboard.writeText(selectedText(store.getState()));
        removeSelected(store);
      }),
  },
  paste: {
    label: "Paste",
    icon: ClipboardPasteIcon,
    keys: ["Mod+V"],
    reach: "browser",
    run: (store) =>
      void withClipboard(keysText("Mod+V"), async (clipboard) => pasteText(store, await clipboard.readText())),
  },
  remove: {
    label: "Delete",
    icon: Trash2Icon,
    keys: ["Delete", "Backspace"],
    isOffered: (state) => isOnCanvas(state) && (selectedParts(state).length > 0 || state.link !== null),
    run: removeSelected,
  },
  selectAll: {
    label: "Select all",
    icon: SquareDashedMousePointerIcon,
    keys: ["Mod+A"],
    isOffered: isOnCanvas,
    run(store) {
      const state = store.getState();
      state.selectMembers(membersOf(canvasTeamOf(state), state.openTeam).map(({ path }) => path));
    },
  },
  deselect: {
    label: "Select nothing",
    icon: SquareDashedIcon,
    keys: ["Escape"],
    isOffered: hasSelection,
    run: (store) => store.getState().select(null),
  },
  undo: {
    label: "Undo",
    icon: Undo2Icon,
    keys: ["Mod+Z"],
    reach: "page",
    isOffered: ({ past }) => past.length > 0,
    run: (store) => store.getState().undo(),
  },
  redo: {
    label: "Redo",
    icon: Redo2Icon,
    keys: ["Mod+Shift+Z", "Mod+Y"],
    reach: "page",
    isOffered: ({ future }) => future.length > 0,
    run: (store) => store.getState().redo(),
  },
  tidy: {
    label: "Tidy",
    icon: LayoutGridIcon,
    keys: ["T"],
    isOffered: isOnCanvas,
    run(store) {
      editCanvasTeam(store, tidied);
      store.setState({ fit: { extent: "readable" } });
    },
  },
  fit: {
    label: "Fit the team",
    icon: MaximizeIcon,
    keys: ["F"],
    isOffered: isOnCanvas,
    run: (store) => store.setState({ fit: { extent: "whole" } }),
  },
  palette: {
    label: "Show or hide the palette",
    icon: PanelLeftIcon,
    keys: ["P"],
    isOffered: isOnCanvas,
    run: (store) => showPalette(store, !isShown(PALETTE)),
  },
  json: {
    label: "Switch between canvas and JSON",
    icon: BracesIcon,
    keys: ["J"],
    run: (store) => store.setState(({ view }) => ({ view: view === "Canvas" ? "JSON" : "Canvas" })),
  },
  test: { label: "Test", icon: PlayIcon, keys: ["Mod+Enter"], reach: "page", run: toggleTest },
  evaluate: {
    label: "Evaluate",
    icon: ListChecksIcon,
    keys: ["V"],
    // The link saves first, and asks about text that would be lost.
    run: () => document.querySelector<HTMLElement>('[data-tab="Evaluate"]')?.click(),
  },
  shortcuts: {
    label: "Keyboard shortcuts",
    icon: KeyboardIcon,
    keys: ["?"],
    reach: "page",
    run: (store) => store.setState({ overlay: { kind: "shortcuts" } }),
  },
} satisfies Record<string, Command>;

export const ALL_COMMANDS: Command[] = Object.values(COMMANDS);

export function isOffered(command: Command, state: BuilderState): boolean {
  return command.isOffered?.(state) ?? true;
}
