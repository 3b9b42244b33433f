"use client";

import type { ReactNode } from "react";
import type { Component } from "@/lib/config/component";
import type { Check } from "@/lib/config/evals/checks";
import { Select } from "../ui/form";
import { isComplete } from "./case-content";
import { CheckFields } from "./check-fields";
import { asKind, CHECK_KINDS, hasOwnCode, type KindName, kindOf } from "./check-kinds";
import { AddButton, Entries, Hint, Part } from "./controls";
import { offersOf } from "./team-offers";

interface ChecksEditorProps {
  title?: string;
  team: Component;
  /** Some may be half filled in, which `isComplete` tells. */
  checks: Check[];
  onChange(checks: Check[]): void;
}

function whatIsMissing({ type }: Check): string {
  if (type === "max_turns") return "It counts once it has a whole number.";
  return type.startsWith("max_") ? "It counts once it has a number above zero." : "It counts once it is filled in.";
}

export function ChecksEditor({ title = "Checks", team, checks, onChange }: ChecksEditorProps): ReactNode {
  const offers = offersOf(team);
  return (
    <Part
      title={title}
      help={!checks.length && "Without a check, a try passes if the team runs to its end."}
      action={<AddButton label="Add a check" onAdd={() => onChange([...checks, CHECK_KINDS.holds.make()])} />}
    >
      <Entries noun="Check" items={checks} onChange={onChange}>
        {(check, change) => ({
          head: (
            <Select
              aria-label="Kind of check"
              value={check.type === "unknown" ? "" : kindOf(check)}
              onChange={({ target }) => {
                if (
                  !hasOwnCode(check) ||
                  confirm("Another kind of check has no place for this function. Discard its code?")
                )
                  change(asKind(check, target.value as KindName, offers));
              }}
            >
              {check.type === "unknown" && <option value="">Unknown: {check.name}</option>}
              {Object.entries(CHECK_KINDS).map(([kind, { label }]) => (
                <option key={kind} value={kind}>
                  {label}
                </option>
              ))}
            </Select>
          ),
          body: (
            <>
              <CheckFields check={check} offers={offers} onChange={change} />
              {!isComplete(check) && <Hint>{whatIsMissing(check)}</Hint>}
            </>
          ),
        })}
      </Entries>
    </Part>
  );
}
