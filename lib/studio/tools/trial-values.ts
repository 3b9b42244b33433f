import type { Component } from "@/lib/config/component";
import { inputsSchemaOf } from "@/lib/config/inputs";
import { outsideValuesOf } from "@/lib/config/templating/outside-values";
import { readSomeInputs } from "@/lib/engine/inputs";
import { LastMessages } from "@/lib/engine/last-messages";
import type { RunValues } from "@/lib/engine/scope";
import type { Trial } from "./views";

/** What stands in for the run around a part. Only the inputs that the part uses are required, and none to list its tools. */
export function trialValues(team: Component, { path, call, task, inputs, agents = {}, item }: Trial): RunValues {
  const said = new LastMessages();
  for (const [name, text] of Object.entries(agents)) said.set(name, text);
  if (!inputsSchemaOf(team)) return { task, said, item };
  const used = call || task !== undefined ? outsideValuesOf(team, path).inputs : [];
  return { task, said, item, inputs: readSomeInputs(team, inputs, used) };
}
