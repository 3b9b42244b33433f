"use client";

import { Plus, X } from "lucide-react";
import { type ReactNode, useRef } from "react";
import { flushSync } from "react-dom";
import { partsOf } from "@/lib/config/edit/rule-logic";
import type { Rule } from "@/lib/config/rules/rule";
import { ComparisonEditor } from "../../rules/comparison-editor";
import { firstComparison, type RuleSubjects } from "../../rules/comparisons";
import { Button, IconButton } from "../../ui/button";
import { Segments } from "../../ui/segments";

const JOINS = { all: "All of these", any: "Any of these" };

/** `place` names the comparison that was edited, so that the keystrokes in it undo as one. */
type OnChange = (rule: Rule | undefined, place?: string) => void;

interface RuleEditorProps {
  /** Without one, only the button that adds the first condition shows. */
  rule: Rule | undefined;
  subjects: RuleSubjects;
  onChange: OnChange;
  /** The last condition can be removed too. */
  isOptional?: boolean;
  /** Of a group inside another, such as `2.`. */
  prefix?: string;
}

/** A list of conditions that all hold, or of which one does. It may hold a list of the other sort. */
export function RuleEditor({ rule, subjects, onChange, isOptional, prefix = "" }: RuleEditorProps): ReactNode {
  const list = useRef<HTMLDivElement>(null);
  const addButton = useRef<HTMLButtonElement>(null);
  const join = rule && "any" in rule ? "any" : "all";
  const parts = rule ? partsOf(join, rule) : [];
  const listOf = (rules: Rule[], sort = join): Rule | undefined =>
    rules.length < 2 ? rules[0] : sort === "all" ? { all: rules } : { any: rules };

  function add(part: Rule): void {
    flushSync(() => onChange(listOf([...parts, part])));
    list.current?.querySelector(":scope > fieldset:last-of-type")?.querySelector("select")?.focus();
  }

  function remove(index: number): void {
    // A group that is left with one condition is drawn anew as that, so the focus goes to the list around it.
    const outer = list.current?.parentElement?.closest("[data-rule]");
    flushSync(() => onChange(listOf(parts.toSpliced(index, 1))));
    (addButton.current ?? outer?.querySelector("select"))?.focus();
  }

  const rows = parts.map((part, index) => {
    const number = `${prefix}${index + 1}`;
    const change: OnChange = (next, place) =>
      onChange(listOf(next ? parts.with(index, next) : parts.toSpliced(index, 1)), place);
    return "op" in part ? (
      <fieldset key={number} aria-label={`Condition ${number}`} className="min-w-0">
        {index > 0 && <p className="pb-1.5 text-muted text-sm">{join === "all" ? "and" : "or"}</p>}
        <ComparisonEditor
          comparison={part}
          subjects={subjects}
          onChange={(next) => change(next, number)}
          action={
            (parts.length > 1 || isOptional) && (
              <IconButton label={`Remove condition ${number}`} onClick={() => remove(index)}>
                <X />
              </IconButton>
            )
          }
        />
      </fieldset>
    ) : (
      <fieldset key={number} aria-label={`Group ${number}`} className="min-w-0">
        {index > 0 && <p className="pb-1.5 text-muted text-sm">{join === "all" ? "and" : "or"}</p>}
        <div className="border-l-2 pl-2.5">
          <RuleEditor rule={part} subjects={subjects} onChange={change} isOptional prefix={`${number}.`} />
        </div>
      </fieldset>
    );
  });

  const pair = [firstComparison(subjects), firstComparison(subjects)];
  return (
    <div ref={list} data-rule className="grid grid-cols-1 gap-1.5">
      {parts.length > 1 && (
        <Segments
          label="Which must hold"
          options={[JOINS.all, JOINS.any]}
          value={JOINS[join]}
          onChange={(option) => onChange(listOf(parts, option === JOINS.all ? "all" : "any"))}
        />
      )}
      {rows}
      <div className="-ml-2 flex flex-wrap">
        <Button ref={addButton} variant="ghost" onClick={() => add(firstComparison(subjects))}>
          <Plus /> Add a condition
        </Button>
        {!prefix && parts.length > 0 && (
          <Button variant="ghost" onClick={() => add(join === "all" ? { any: pair } : { all: pair })}>
            <Plus /> Add a group
          </Button>
        )}
      </div>
    </div>
  );
}
