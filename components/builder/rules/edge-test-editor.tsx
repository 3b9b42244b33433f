"use client";

import { type ReactNode, useState } from "react";
import { sameJson } from "@/lib/base/json";
import type { Component } from "@/lib/config/component";
import type { TeamLink } from "@/lib/config/edit/links/link-rules";
import { memberNamed, unwrapped } from "@/lib/config/edit/links/members";
import { stepAgent } from "@/lib/config/kinds/agents/step";
import { isKind } from "@/lib/config/registry";
import { isFunctionRule, isRule } from "@/lib/config/rules/rule";
import { firstComparison } from "../../rules/comparisons";
import { Input, Labelled, Select } from "../../ui/form";
import { useBuilderStore } from "../store";
import { editCanvasTeam } from "../team-actions";
import { type EdgeTest, isUnreadable, SORTS, type Sort, sortOf, startingTest, testOf, withTest } from "./edge-tests";
import { FunctionEditor } from "./function-editor";
import { RuleEditor } from "./rule-editor";
import { OutputOffer, subjectsOf } from "./subjects";

function helpFor(sort: Sort, from: string): string | undefined {
  const helps: Partial<Record<Sort, string>> = {
    always: `It is taken after every reply of ${from}.`,
    rule: `Every edge from ${from} whose rule holds is taken.`,
    turns: "The turn that has just ended counts, so “more than 2” holds from the third on.",
    otherwise: `It is taken when no other edge from ${from} is.`,
    error: `If ${from} fails, only this edge is taken, and the error is its message.`,
  };
  return helps[sort];
}

/** What decides whether a graph's edge is taken. */
export function EdgeTestEditor({ team, link }: { team: Component; link: TeamLink }): ReactNode {
  const store = useBuilderStore();
  const test = testOf(team, link);
  const { when, condition = "" } = test;
  // An empty text is stored as none.
  const [awaitsText, setAwaitsText] = useState(false);
  // The arrow keys pass through the sorts between, which must not cost what was written.
  const [earlier] = useState(() => new Map<Sort, EdgeTest>());
  const sort = awaitsText && sortOf(test) === "always" ? "text" : sortOf(test);
  const isBroken = isUnreadable(team, link);
  const subjects = subjectsOf(team, link.from);
  const source = memberNamed(team, link.from);
  const canFail = sort === "error" || (source !== undefined && isKind(unwrapped(source).component, stepAgent));

  function change(next: EdgeTest, place?: string): void {
    editCanvasTeam(store, (graph) => withTest(graph, link, next), place && `${link.id} ${place}`);
  }

  function choose(next: Sort): void {
    earlier.set(sort, test);
    setAwaitsText(next === "text");
    change(earlier.get(next) ?? startingTest(team, link, next, subjects));
  }

  /** A test that is still blank becomes one of the new output. */
  function testingOutput(graph: Component): Component {
    const isBlank = when ? sameJson(when, firstComparison(subjects)) : !condition;
    return isBlank ? withTest(graph, link, { when: firstComparison(subjectsOf(graph, link.from)) }) : graph;
  }

  return (
    <>
      <Labelled label="Take this edge" help={isBroken ? undefined : helpFor(sort, link.from)}>
        {(control) => (
          <Select {...control} value={isBroken ? "" : sort} onChange={({ target }) => choose(target.value as Sort)}>
            {isBroken && <option value="">Choose a test to replace this one</option>}
            {Object.entries(SORTS).map(
              ([option, words]) =>
                (option !== "error" || canFail) && (
                  <option key={option} value={option}>
                    {words}
                  </option>
                ),
            )}
          </Select>
        )}
      </Labelled>
      {sort === "text" && (
        <Labelled label="Only if the reply contains" help="Case counts. This is the one test that AutoGen has too.">
          {(control) => (
            <Input
              {...control}
              value={condition}
              onChange={({ target }) => {
                setAwaitsText(true);
                change({ condition: target.value }, "text");
              }}
            />
          )}
        </Labelled>
      )}
      {isRule(when) && (
        <RuleEditor rule={when} subjects={subjects} onChange={(rule, place) => change({ when: rule }, place)} />
      )}
      {(sort === "rule" || sort === "text") && <OutputOffer team={team} name={link.from} finish={testingOutput} />}
      {isFunctionRule(when) && (
        <FunctionEditor
          key={sort}
          purpose="edge"
          tool={when.function}
          onChange={(tool) => change({ when: { function: tool } }, "code")}
        />
      )}
    </>
  );
}
