// The command leaves the operations here for the pages. Next loads a module once per bundle, so a module's own variable
// would not reach them.
import type { PageApi } from "./types";

const KEY = Symbol.for("teamwright.pageApi");
const holder = globalThis as { [KEY]?: PageApi };

export function setPageApi(value: PageApi): void {
  holder[KEY] = value;
}

export function pageApi(): PageApi {
  const value = holder[KEY];
  if (!value) throw new Error("The studio is not open. Start it with `teamwright ui`, which hosts these pages.");
  return value;
}
