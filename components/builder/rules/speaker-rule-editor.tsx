"use client";

import { type ReactNode, useState } from "react";
import { omit } from "@/lib/base/json";
import type { Component } from "@/lib/config/component";
import { memberNames } from "@/lib/config/edit/links/link-rules";
import { isFailingEnd } from "@/lib/config/edit/links/members";
import { type Rule, type SpeakerRule, USER } from "@/lib/config/rules/rule";
import { Labelled, Select } from "../../ui/form";
import { FunctionEditor, type Language, languageOf, starterFunction } from "./function-editor";
import { RuleEditor } from "./rule-editor";
import { subjectsOf } from "./subjects";

export interface SpeakerRuleProps {
  team: Component;
  rule: SpeakerRule;
  /** `place` names the field that was typed in, so that its keystrokes undo as one. */
  onChange(rule: SpeakerRule, place?: string): void;
}

type Chooser = Language | "names";

const CHOOSERS: Record<Chooser, string> = {
  names: "These agents",
  python: "Whom a Python function picks",
  typescript: "Whom a TypeScript function picks",
};

export function SpeakerCondition({ team, rule, onChange }: SpeakerRuleProps): ReactNode {
  const change = (when: Rule | undefined, place?: string): void =>
    onChange(when ? { ...rule, when } : omit(rule, "when"), place);
  return (
    <fieldset className="min-w-0">
      <legend className="pb-1.5 font-medium">Only if</legend>
      <RuleEditor rule={rule.when} subjects={subjectsOf(team, rule.after)} onChange={change} isOptional />
    </fieldset>
  );
}

function NextNames({ team, rule, onChange }: SpeakerRuleProps): ReactNode {
  const { next = [] } = rule;
  const toggle = (name: string, isOn: boolean): void =>
    onChange({ ...rule, next: isOn ? [...next, name] : next.filter((other) => other !== name) });
  return (
    <fieldset aria-label="Who may speak" className="-mt-1.5 grid min-w-0 grid-cols-1">
      {[...new Set([...memberNames(team), ...next])].map((name) => (
        <label key={name} className="flex h-7 items-center gap-2">
          <input
            type="checkbox"
            className="size-3.5 shrink-0 accent-accent"
            checked={next.includes(name)}
            onChange={({ target }) => toggle(name, target.checked)}
          />
          <span className="truncate">{name}</span>
        </label>
      ))}
      <p className="text-muted text-sm">With one, no model is asked. With several, the model picks among them.</p>
    </fieldset>
  );
}

/** One entry of a selector team's speaker rules. */
export function SpeakerRuleEditor(props: SpeakerRuleProps): ReactNode {
  const { team, rule, onChange } = props;
  const chooser = rule.function ? languageOf(rule.function) : "names";
  // The arrow keys pass through the choices between, which must not cost what was written.
  const [earlier] = useState(() => new Map<Chooser, SpeakerRule>());
  const speakers = memberNames(team).filter((name) => !isFailingEnd(team, name));

  function choose(next: Chooser): void {
    earlier.set(chooser, omit(rule, "after", "when"));
    const starter = next === "names" ? { next: speakers.slice(0, 1) } : { function: starterFunction("speaker", next) };
    onChange({ ...omit(rule, "next", "function"), ...(earlier.get(next) ?? starter) });
  }

  return (
    <>
      <Labelled label="After">
        {(control) => (
          <Select
            {...control}
            value={rule.after ?? ""}
            onChange={({ target }) => onChange(target.value ? { ...rule, after: target.value } : omit(rule, "after"))}
          >
            <option value="">Anyone</option>
            {[...new Set([USER, ...speakers, rule.after || USER])].map((name) => (
              <option key={name} value={name}>
                {name === USER ? "The task" : name}
              </option>
            ))}
          </Select>
        )}
      </Labelled>
      <SpeakerCondition {...props} />
      <Labelled label="Next">
        {(control) => (
          <Select {...control} value={chooser} onChange={({ target }) => choose(target.value as Chooser)}>
            {Object.entries(CHOOSERS).map(([option, words]) => (
              <option key={option} value={option}>
                {words}
              </option>
            ))}
          </Select>
        )}
      </Labelled>
      {rule.function ? (
        <FunctionEditor
          key={chooser}
          purpose="speaker"
          tool={rule.function}
          onChange={(tool) => onChange({ ...rule, function: tool }, "code")}
        />
      ) : (
        <NextNames {...props} />
      )}
    </>
  );
}
