import { TeamwrightError } from "@/lib/base/errors";
import type { Json } from "@/lib/base/json";
import { limitSetting } from "@/lib/base/limit-setting";
import { asTypeOf, shownValue } from "@/lib/config/templating/values";
import type { Scope } from "../../scope";

const LIMIT = "TEAMWRIGHT_MAX_ITEMS";
const LABEL_LENGTH = 80;

/** `times` is how many items the for-eaches around this one have. */
export function itemsOf({ name, items }: { name: string; items: Json }, scope: Scope, times: number): Json[] {
  const value = scope.fill(items, name);
  const list = asTypeOf(value, { type: "array" });
  if (!Array.isArray(list)) {
    throw new TeamwrightError(
      "run_failed",
      `${name} needs a list of items, but got ${shownValue(value)}; give it a JSON list, such as ["north", "south"], or name the field that holds one.`,
    );
  }
  const most = limitSetting(LIMIT);
  if (list.length * times <= most) return list;
  const nested = times > 1 ? ` for each of ${times} outer items` : "";
  throw new TeamwrightError(
    "run_failed",
    `${name} got ${list.length} items${nested}, and the limit is ${most} in all; shorten the list, or raise ${LIMIT}.`,
  );
}

/** One short line by which a person knows the item. */
export function labelOf(item: Json): string {
  const text = typeof item === "string" ? item : JSON.stringify(item);
  const line = text
    .slice(0, LABEL_LENGTH)
    .replace(/[\ud800-\udbff]$/, "")
    .replace(/\s+/g, " ");
  return text.length > LABEL_LENGTH ? `${line}…` : line;
}
