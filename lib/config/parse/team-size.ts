import { TeamwrightError } from "@/lib/base/errors";
import { maxJsonValues, tooManyValues } from "@/lib/base/json/limits";
import { limitSetting } from "@/lib/base/limit-setting";
import { isComponent } from "../component";
import { MAX_DEPTH, tooDeep } from "./limits";

const PARTS_SETTING = "TEAMWRIGHT_MAX_TEAM_PARTS";
/** Much of what reads a team builds the path of each value, so many values under long or deep keys cost far more. */
const PATH_CHARACTERS_PER_VALUE = 200;
const LEVEL_CHARACTERS = 4;

function tooWide(name: string, limit: number): TeamwrightError {
  const message = `${name} has a list or an object with more than ${limit.toLocaleString("en")} entries; shorten it, or raise TEAMWRIGHT_MAX_JSON_VALUES.`;
  return new TeamwrightError("too_large", message);
}

function pathsTooLong(name: string): TeamwrightError {
  const message = `${name} has too many values under long or deeply nested keys; flatten it, or raise TEAMWRIGHT_MAX_JSON_VALUES.`;
  return new TeamwrightError("too_large", message);
}

/** For what is about to be stored or run. A team that is stored already opens whatever its size. */
export function assertTeamSize(document: unknown, name: string): void {
  const [maxValues, maxParts] = [maxJsonValues(), limitSetting(PARTS_SETTING)];
  const maxEntries = Math.ceil(maxValues / 5);
  let [values, parts, paths] = [0, 0, 0];
  function visit(value: unknown, depth: number, pathLength: number): void {
    if (++values > maxValues) throw tooManyValues(name, maxValues);
    paths += pathLength;
    if (paths > PATH_CHARACTERS_PER_VALUE * maxValues) throw pathsTooLong(name);
    if (typeof value !== "object" || value === null) return;
    if (depth > MAX_DEPTH) throw tooDeep(name);
    if (isComponent(value) && ++parts > maxParts) {
      const message = `${name} has more than ${maxParts.toLocaleString("en")} agents, models, tools and other parts; split it, or raise ${PARTS_SETTING}.`;
      throw new TeamwrightError("too_large", message);
    }
    const keys = Array.isArray(value) ? [] : Object.keys(value);
    if ((Array.isArray(value) ? value : keys).length > maxEntries) throw tooWide(name, maxEntries);
    if (Array.isArray(value)) for (const item of value) visit(item, depth + 1, pathLength + LEVEL_CHARACTERS);
    else
      for (const key of keys) visit(value[key as keyof object], depth + 1, pathLength + LEVEL_CHARACTERS + key.length);
  }
  visit(document, 1, 0);
}
