"use client";

import { Braces } from "lucide-react";
import type { MouseEvent, ReactNode } from "react";
import { toast } from "sonner";
import { setAt } from "@/lib/base/json";
import { type Component, participantName } from "@/lib/config/component";
import { slotFor } from "@/lib/config/edit/edits";
import { memberNames } from "@/lib/config/edit/links/link-rules";
import { isFailingEnd, memberNamed, membersOf, unwrapped } from "@/lib/config/edit/links/members";
import { structuredOutput } from "@/lib/config/kinds/agents/output-formats";
import { createComponent } from "@/lib/config/registry";
import type { RuleSubjects } from "../../rules/comparisons";
import { outputFieldsOf } from "../../rules/output-fields";
import { Button } from "../../ui/button";
import { useBuilderStore } from "../store";
import { editCanvasTeam } from "../team-actions";

const VERDICT = {
  content_model_name: "Verdict",
  json_schema: {
    type: "object",
    properties: { reason: { type: "string" }, verdict: { type: "string", enum: ["approve", "reject"] } },
    required: ["reason", "verdict"],
  },
};

/** For a rule on the message of `source`, or without one, on that of any member. */
export function subjectsOf(team: Component, source: string | undefined): RuleSubjects {
  const fields = membersOf(team)
    .filter(({ component }) => source === undefined || participantName(component) === source)
    .flatMap((member) => outputFieldsOf(member.component));
  return {
    fields: [...new Map(fields.map((field) => [field.path, field])).values()],
    agents: memberNames(team).filter((name) => !isFailingEnd(team, name)),
  };
}

interface OutputOfferProps {
  team: Component;
  name: string;
  /** Makes the rest of the edit, in the team that has the output. */
  finish(team: Component): Component;
}

/** Shows only for an agent that could have a structured output and has none. */
export function OutputOffer({ team, name, finish }: OutputOfferProps): ReactNode {
  const store = useBuilderStore();
  const member = memberNamed(team, name);
  const agent = member && unwrapped(member);
  const slot = agent && slotFor(agent.component, "structured_message");
  if (!agent || !slot || agent.component.config[slot.name]) return null;
  const path = [...agent.path, "config", slot.name];

  function give({ currentTarget }: MouseEvent): void {
    currentTarget.closest("aside")?.querySelector("select")?.focus();
    editCanvasTeam(store, (own) => finish(setAt(own, path, createComponent(structuredOutput, VERDICT))));
    toast(`${name} now answers with a reason and a verdict. To change those fields, select Verdict on its card.`);
  }

  return (
    <div className="grid grid-cols-1 justify-items-start gap-2 rounded-lg bg-subtle px-3 py-2.5">
      <p className="text-muted text-sm">
        {name} answers in free text, where “cannot approve” also contains “approve”. With a structured output, a rule
        can test a field such as its verdict.
      </p>
      <Button onClick={give}>
        <Braces /> Give it a structured output
      </Button>
    </div>
  );
}
