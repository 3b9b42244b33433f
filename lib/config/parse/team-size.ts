import { TeamwrightError } from "@/lib/base/errors";
import { maxJsonValues, tooManyValues } from "@/lib/base/json-limits";
import { limitSetting } from "@/lib/base/limit-setting";
import { isComponent } from "../component";
import { MAX_DEPTH, tooDeep } from "./limits";

const PARTS_SETTING = "TEAMWRIGHT_MAX_TEAM_PARTS";

/** For what is about to be stored or run. A team that is stored already opens whatever its size. */
export function assertTeamSize(document: unknown, name: string): void {
  const [maxValues, maxParts] = [maxJsonValues(), limitSetting(PARTS_SETTING, 2000)];
  let [values, parts] = [0, 0];
  function visit(value: unknown, depth: number): void {
    if (++values > maxValues) throw tooManyValues(name, maxValues);
    if (typeof value !== "object" || value === null) return;
    if (depth > MAX_DEPTH) throw tooDeep(name);
    if (isComponent(value) && ++parts > maxParts) {
      const message = `${name} has more than ${maxParts.toLocaleString("en")} agents, models, tools and other parts; split it, or raise ${PARTS_SETTING}.`;
      throw new TeamwrightError("too_large", message);
    }
    for (const item of Array.isArray(value) ? value : Object.values(value)) visit(item, depth + 1);
  }
  visit(document, 1);
}
