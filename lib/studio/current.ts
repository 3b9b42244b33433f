// The command opens the one studio and leaves it here for pages, actions and routes. Next loads a module once per
// bundle, so a module's own variable would not reach them.
import type { Studio } from "./studio";

const KEY = Symbol.for("teamwright.studio");
const holder = globalThis as { [KEY]?: Studio };

export function setStudio(value: Studio): void {
  holder[KEY] = value;
}

export function studio(): Studio {
  const value = holder[KEY];
  if (!value) throw new Error("The studio is not open. Start it with `teamwright ui`, which hosts these pages.");
  return value;
}
