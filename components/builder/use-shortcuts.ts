import { useEffect } from "react";
import { ALL_COMMANDS, COMMANDS, type Command, isOffered } from "./commands";
import { isPressed } from "./keys";
import type { Autosave } from "./saving/autosave";
import { applyTypedTexts } from "./saving/typed-text";
import { pasteText, removeSelected, selectedText } from "./selection-actions";
import type { BuilderStore } from "./store";

const FIELDS = "input, textarea, select, [contenteditable], .cm-editor";
const POPUPS = "[role=dialog], [role=menu], [role=listbox]";

function isFocusIn(selector: string): boolean {
  return Boolean(document.activeElement?.closest(selector));
}

function isInReach(reach: Command["reach"]): boolean {
  if (isFocusIn(POPUPS) || reach === "browser") return false;
  if (reach === "fields") return true;
  if (isFocusIn(FIELDS)) return false;
  return reach === "page" || document.activeElement === document.body || isFocusIn("[data-canvas]");
}

export function useShortcuts(store: BuilderStore, autosave: Autosave): void {
  useEffect(() => {
    function saveAll(): void {
      applyTypedTexts(store);
      void autosave.flush();
    }

    function onKeyDown(event: KeyboardEvent): void {
      if (event.defaultPrevented || event.isComposing) return;
      const command = ALL_COMMANDS.find(
        ({ keys, reach }) => keys.some((key) => isPressed(event, key)) && isInReach(reach),
      );
      if (isPressed(event, "Mod+S")) saveAll();
      else if (command && isOffered(command, store.getState())) command.run(store);
      else if (event.key === "Escape" && isFocusIn("[data-settings]") && !isFocusIn(POPUPS)) leaveSettings();
      else return;
      event.preventDefault();
    }

    /** Text that the user has marked is copied as usual. */
    function onCopy(event: ClipboardEvent): void {
      const isCut = event.type === "cut";
      const hasMarkedText = getSelection()?.isCollapsed === false;
      if (!isInReach("page") || hasMarkedText || !isOffered(isCut ? COMMANDS.cut : COMMANDS.copy, store.getState()))
        return;
      event.preventDefault();
      event.clipboardData?.setData("text/plain", selectedText(store.getState()));
      if (isCut) removeSelected(store);
    }

    function onPaste(event: ClipboardEvent): void {
      if (!isInReach("page") || event.defaultPrevented) return;
      event.preventDefault();
      pasteText(store, event.clipboardData?.getData("text/plain") ?? "");
    }

    const listening = new AbortController();
    const { signal } = listening;
    addEventListener("keydown", onKeyDown, { signal });
    addEventListener("copy", onCopy, { signal });
    addEventListener("cut", onCopy, { signal });
    addEventListener("paste", onPaste, { signal });
    return () => listening.abort();
  }, [store, autosave]);
}

/** Back to what is selected on the canvas, where the single-key shortcuts work. */
function leaveSettings(): void {
  if (document.activeElement instanceof HTMLElement) document.activeElement.blur();
  document.querySelector<HTMLElement>("[data-canvas] [data-selected=true]")?.focus({ preventScroll: true });
}
