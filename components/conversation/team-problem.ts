import type { Failure } from "@/lib/base/errors";
import { getAt } from "@/lib/base/json";
import type { Component } from "@/lib/config/component";
import { assistantAgent } from "@/lib/config/kinds/agents/agents";
import { isKind } from "@/lib/config/registry";
import { diagnose, isError } from "@/lib/config/validate/diagnostics";
import { componentAt } from "@/lib/config/walk";
import { trailTo } from "../parts/appearance";

/** Why the team cannot run, in the names on the canvas and not in paths. */
export function blockingProblemOf(team: Component): Failure | "no model" | undefined {
  const [first] = diagnose(team).filter(isError);
  if (!first) return undefined;
  const isAssistant = isKind(componentAt(team, first.owner) ?? team, assistantAgent);
  if (isAssistant && first.path.at(-1) === "model_client" && !getAt(team, first.path)) return "no model";
  const place = trailTo(team, first.owner);
  return { code: "invalid_team", message: place ? `${place}: ${first.message}` : first.message };
}
