// Key combinations, written as `Mod+Shift+Z`. Mod is ⌘ on a Mac and Ctrl elsewhere.

const MAC_SIGNS: Record<string, string> = { Mod: "⌘", Shift: "⇧", Alt: "⌥", Delete: "⌫" };

/** How this computer's keyboard names them. */
export function keysText(keys: string): string {
  const isMac = /Mac|iPad/.test(navigator.userAgent);
  return keys
    .split("+")
    .map((key) => (isMac ? MAC_SIGNS[key] : undefined) ?? key.replace("Mod", "Ctrl").replace("Escape", "Esc"))
    .join(isMac ? " " : "+");
}

/** A layout without Latin letters is read by the key's place. A sign may need Shift, so there Shift does not count. */
export function isPressed(event: KeyboardEvent, keys: string): boolean {
  const parts = keys.split("+");
  const wanted = parts.at(-1) ?? "";
  const pressed = /^\P{ASCII}$/u.test(event.key) ? event.code.replace(/^Key/, "") : event.key;
  return (
    pressed?.toLowerCase() === wanted.toLowerCase() &&
    !event.altKey &&
    (event.ctrlKey || event.metaKey) === parts.includes("Mod") &&
    (/^\W$/.test(wanted) || event.shiftKey === parts.includes("Shift"))
  );
}
