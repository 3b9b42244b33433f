// The two common failures of teams that a journal shows with no model: repeated steps, and not knowing when to stop.
import { type Component, componentsIn } from "@/lib/config/component";
import type { Symptom } from "@/lib/config/evals/proof";
import { maxMessagesCondition } from "@/lib/config/kinds/teams/conditions";
import { graphTeam, magenticOneTeam } from "@/lib/config/kinds/teams/teams";
import { isKind } from "@/lib/config/registry";
import type { NumberedEvent } from "@/lib/protocol/run-events";
import { isLimitReason } from "@/lib/runtime/budget-tracker";
import type { RecordedStep } from "./steps";

const MOST_SYMPTOMS = 5;
/** Shorter words, such as a reviewer's “Revise it”, come again in any loop. */
const LONG_TEXT = 80;
const COUNT_LIMIT = /^Maximum number of (turns \d+ reached\.|messages \d+ reached, current message count: \d+)$/;

const wordsOf = (text: string): string => text.toLowerCase().split(/\s+/).filter(Boolean).join(" ");

function contentOf({ agent, kind, text, calls }: RecordedStep): string {
  const called = calls.map((call) => [call.name, call.arguments]);
  return JSON.stringify([agent, kind === "tool" ? called : wordsOf(text)]);
}

/** Two steps with one key are the same step again. Short words and handoffs must also answer the same thing. */
function keyOf(step: RecordedStep, before: RecordedStep | undefined): string {
  const standsAlone = step.kind === "tool" || step.text.length >= LONG_TEXT;
  return standsAlone || !before ? contentOf(step) : contentOf(step) + contentOf(before);
}

function isNeedless(same: RecordedStep[], [first = 0, second]: number[]): boolean {
  const [step] = same;
  if (step?.kind !== "tool") return same.length >= (step?.kind === "message" && step.text.length >= LONG_TEXT ? 2 : 3);
  // A call whose result changes is waiting for something, or paging through it.
  if (new Set(same.map(({ results }) => JSON.stringify(results.map(({ content }) => content)))).size > 1) return false;
  const isRetry = step.results.some(({ is_error }) => is_error);
  return same.length >= 3 || (second === first + 1 && !isRetry);
}

function describeRepeat({ agent, kind, text, calls }: RecordedStep, count: number): string {
  const times = count === 2 ? "twice" : `${count} times`;
  if (kind === "message") return `${agent} said the same words ${times}.`;
  if (kind === "handoff") return `${agent} ${text.replace("Handed", "handed")} ${times}, with nothing new in between.`;
  const names = [...new Set(calls.map(({ name }) => name))].join(" and ");
  return `${agent} called ${names} ${times} with the same arguments and the same result.`;
}

/** Each message of the user begins anew, since they may well ask for the same again. */
function repeatedSteps(steps: RecordedStep[]): Symptom[] {
  const places = new Map<string, number[]>();
  let exchange = 0;
  for (const [at, step] of steps.entries()) {
    if (step.kind === "user") exchange++;
    else {
      const key = `${exchange} ${keyOf(step, steps[at - 1])}`;
      if (!places.get(key)?.push(at)) places.set(key, [at]);
    }
  }
  return [...places.values()].flatMap((numbers): Symptom[] => {
    const same = numbers.map((at) => steps[at] as RecordedStep);
    if (!same[0] || !isNeedless(same, numbers)) return [];
    return [{ kind: "repeated", text: describeRepeat(same[0], same.length), steps: numbers }];
  });
}

function waitsForMoreThanCount(condition: Component): boolean {
  const inner = componentsIn(condition.config.conditions);
  return inner.length ? inner.some(waitsForMoreThanCount) : !isKind(condition, maxMessagesCondition);
}

/** A team that has only a count of turns or messages is meant to end by it. */
function canEndByItself(team: Component): boolean {
  if (isKind(team, graphTeam) || isKind(team, magenticOneTeam)) return true;
  return componentsIn(team.config.termination_condition).some(waitsForMoreThanCount);
}

function cannotStop(team: Component, events: NumberedEvent[], steps: RecordedStep[], run: number): Symptom[] {
  const end = events.at(-1)?.event;
  const reason = end?.type === "RunFinished" ? (end.stop_reason ?? "") : "";
  const isCount = COUNT_LIMIT.test(reason) && canEndByItself(team);
  if (!isCount && !isLimitReason(reason)) return [];
  const own = [...steps.entries()].filter(([, step]) => step.run === run && step.kind !== "user");
  // A limit that gives each member one turn ends a round, and not a loop.
  const turns = own.filter(([, { kind }]) => !isCount || kind !== "tool").map(([, { agent }]) => agent);
  if (new Set(turns).size === turns.length) return [];
  const text = `The team did not stop by itself. A limit ended it: ${reason.replace(/\.?$/, ".")}`;
  return [{ kind: "cannot_stop", text, steps: own.slice(-1).map(([at]) => at) }];
}

export function symptomsOf(team: Component, runs: NumberedEvent[][], steps: RecordedStep[]): Symptom[] {
  const unstopped = runs.flatMap((events, run) => cannotStop(team, events, steps, run));
  const repeated = repeatedSteps(steps).sort((one, other) => other.steps.length - one.steps.length);
  return [...unstopped.slice(-1), ...repeated].slice(0, MOST_SYMPTOMS);
}
