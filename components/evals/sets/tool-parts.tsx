"use client";

// What a case says of the team's tools.
import type { ReactNode } from "react";
import type { Approval, Stub } from "@/lib/config/evals/test-case";
import { ArgumentsEditor } from "../../cases/arguments-editor";
import { AddButton, Entries, Hint, NameInput, Part } from "../../cases/controls";
import { argumentFields, type TeamOffers } from "../../cases/team-offers";
import { Input, Select, TextArea } from "../../ui/form";

interface ListProps<Item> {
  offers: TeamOffers;
  items: Item[] | undefined;
  onChange(items: Item[]): void;
}

export function StubsPart({ offers, items = [], onChange }: ListProps<Stub>): ReactNode {
  const [tool = ""] = offers.tools.keys();
  return (
    <Part
      title="Stubs"
      help={!items.length && "What a tool answers in place of being called."}
      action={<AddButton label="Add a stub" onAdd={() => onChange([...items, { tool, result: "" }])} />}
    >
      <Entries noun="Stub" items={items} onChange={onChange}>
        {(stub, change) => {
          const edit = (fields: Partial<Stub>): void => change({ ...stub, ...fields, isRecorded: undefined });
          return {
            head: (
              <>
                <NameInput
                  aria-label="Tool"
                  placeholder="The tool's name"
                  offered={offers.tools.keys()}
                  value={stub.tool}
                  onChange={(name) => edit({ tool: name })}
                />
                <Select
                  aria-label="Outcome"
                  value={stub.isError ? "fails" : "answers"}
                  onChange={({ target }) => edit({ isError: target.value === "fails" || undefined })}
                >
                  <option value="answers">answers</option>
                  <option value="fails">fails with</option>
                </Select>
              </>
            ),
            body: (
              <>
                <TextArea
                  aria-label="Result"
                  placeholder="Its result"
                  className="max-h-32!"
                  value={stub.result}
                  onChange={({ target }) => edit({ result: target.value })}
                />
                <ArgumentsEditor
                  fields={argumentFields(offers, stub.tool)}
                  value={stub.arguments}
                  onChange={(next) => edit({ arguments: next })}
                />
                {stub.isRecorded && <Hint>Recorded from a real call.</Hint>}
                {!stub.tool && <Hint>It counts once it names a tool.</Hint>}
              </>
            ),
          };
        }}
      </Entries>
    </Part>
  );
}

export function ApprovalsPart({ offers, items = [], onChange }: ListProps<Approval>): ReactNode {
  return (
    <Part
      title="Approvals"
      help={!items.length && "What the user answers when a tool asks first."}
      action={<AddButton label="Add an answer to approvals" onAdd={() => onChange([...items, { approve: false }])} />}
    >
      <Entries noun="Approval" items={items} onChange={onChange}>
        {(approval, change) => ({
          head: (
            <>
              <Select
                aria-label="Answer"
                value={approval.approve ? "Approve" : "Refuse"}
                onChange={({ target }) => change({ tool: approval.tool, approve: target.value === "Approve" })}
              >
                <option>Approve</option>
                <option>Refuse</option>
              </Select>
              <NameInput
                aria-label="Tool"
                placeholder="Every tool"
                offered={offers.tools.keys()}
                value={approval.tool ?? ""}
                onChange={(name) => change({ ...approval, tool: name || undefined })}
              />
            </>
          ),
          body: !approval.approve && (
            <Input
              aria-label="Reason"
              placeholder="The reason, which the agent is told"
              value={approval.reason ?? ""}
              onChange={({ target }) => change({ ...approval, reason: target.value || undefined })}
            />
          ),
        })}
      </Entries>
    </Part>
  );
}
