import { type ParseError, parseTree } from "jsonc-parser";
import { isTeamwrightError } from "@/lib/base/errors";
import { type Component, classNameOf, isComponent, TYPE_NOUNS } from "@/lib/config/component";
import { recordSpellings } from "@/lib/config/parse/numbers";
import { parseJson } from "@/lib/config/parse/parse-json";
import { typeOf } from "@/lib/config/registry";

const NAME = "This text";

export type Reading = { team: Component; problem?: undefined } | { team?: undefined; problem: string; offset: number };

export function writeTeam(team: Component): string {
  return JSON.stringify(team, null, 2);
}

function firstErrorIn(text: string): number {
  const errors: ParseError[] = [];
  parseTree(text, errors, { allowTrailingComma: true });
  return errors[0]?.offset ?? 0;
}

/** The team or agent that a text holds, or why it holds none. A team with errors is still a team. */
export function readTeam(text: string): Reading {
  try {
    const value = recordSpellings(parseJson({ text, name: NAME }), NAME);
    if (!isComponent(value)) {
      return { problem: `${NAME} is not a component; give it a "provider" text and a "config" object.`, offset: 0 };
    }
    const type = typeOf(value);
    if (!type || type === "team" || type === "agent") return { team: value };
    return {
      problem: `${classNameOf(value.provider)} is ${TYPE_NOUNS[type]}; put a team or an agent here.`,
      offset: 0,
    };
  } catch (error) {
    if (!isTeamwrightError(error)) throw error;
    // A text that is nested too deeply names no line, and must not be parsed again.
    return { problem: error.message, offset: / at line /.test(error.message) ? firstErrorIn(text) : 0 };
  }
}
