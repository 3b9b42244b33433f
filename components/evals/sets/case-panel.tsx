"use client";

import { CopyPlus, Trash2 } from "lucide-react";
import type { ReactNode } from "react";
import { getAt, type Json, type JsonObject, omit } from "@/lib/base/json";
import type { Component } from "@/lib/config/component";
import { ANY_VALUE } from "../../cases/arguments-editor";
import { type CaseContent, taskText, withTaskText } from "../../cases/case-content";
import { ChecksEditor } from "../../cases/checks-editor";
import { ValueControl } from "../../cases/controls";
import { offersOf } from "../../cases/team-offers";
import { inputLabel } from "../../inputs/input-control";
import type { InputField } from "../../inputs/input-fields";
import { IconButton } from "../../ui/button";
import { Callout } from "../../ui/callout";
import type { Panel } from "../../ui/drawer";
import { Labelled, TextArea } from "../../ui/form";
import type { Row } from "./case-rows";
import { SimulatedUserPart, StartPart, TurnsPart } from "./conversation-parts";
import { ApprovalsPart, StubsPart } from "./tool-parts";

export const CASE_PANEL: Panel = { label: "Case", side: "right", fitsFrom: "xl" };

export function withInput(inputs: JsonObject = {}, name: string, value: Json | undefined): JsonObject {
  return value === undefined ? omit(inputs, name) : { ...inputs, [name]: value };
}

interface CasePanelProps {
  team: Component;
  fields: InputField[];
  row: Row;
  number: number;
  edit(changes: Partial<CaseContent>): void;
  onDuplicate(): unknown;
  onDelete(): void;
}

function inputHelp(field: InputField | undefined, value: Json | undefined): string | undefined {
  if (!field) return "The team has no such input any more. Empty it to remove it.";
  const isMissing = field.isRequired && field.default === undefined && value === undefined;
  return isMissing ? "The case cannot run without this input." : undefined;
}

/** The whole of one case. */
export function CasePanel({ team, fields, row, number, edit, onDuplicate, onDelete }: CasePanelProps): ReactNode {
  const { content, problem } = row;
  const { task, inputs } = content;
  const [offers, text] = [offersOf(team), taskText(task)];
  const names = new Set([...fields.map(({ name }) => name), ...Object.keys(inputs ?? {})]);
  return (
    <aside
      aria-label="Case"
      className="relative grid min-h-0 grid-cols-1 content-start gap-3 overflow-y-auto px-4 pt-3 pb-6"
    >
      <div className="-mr-1.5 flex items-center gap-0.5">
        <h2 className="grow font-semibold">Case {number.toLocaleString("en")}</h2>
        <IconButton label="Duplicate the case" onClick={onDuplicate}>
          <CopyPlus />
        </IconButton>
        <IconButton label="Delete the case" onClick={onDelete}>
          <Trash2 />
        </IconButton>
      </div>
      {problem && <Callout tone="error">This case is not saved. {problem}</Callout>}
      <Labelled
        label="Task"
        help={typeof task === "string" ? undefined : "Its pictures and its other parts stay as they are."}
      >
        {(control) => (
          <TextArea
            {...control}
            className="max-h-56! min-h-14"
            readOnly={text === undefined}
            placeholder={text === undefined ? "It has no text" : "What the user asks"}
            value={text ?? ""}
            onChange={({ target }) => edit({ task: withTaskText(task, target.value) })}
          />
        )}
      </Labelled>
      {Array.from(names, (name) => {
        const [field, value] = [fields.find((one) => one.name === name), getAt(inputs, [name])];
        return (
          <Labelled key={name} label={field?.title ?? name} help={inputHelp(field, value)}>
            {(control) => (
              <ValueControl
                {...control}
                field={field ?? ANY_VALUE}
                placeholder={field?.default === undefined ? undefined : `Default: ${inputLabel(field.default)}`}
                value={value}
                onChange={(next) => edit({ inputs: withInput(inputs, name, next) })}
              />
            )}
          </Labelled>
        );
      })}
      <ChecksEditor team={team} checks={content.checks} onChange={(checks) => edit({ checks })} />
      <hr />
      <TurnsPart content={content} edit={edit} />
      <SimulatedUserPart content={content} edit={edit} />
      <StubsPart offers={offers} items={content.stubs} onChange={(stubs) => edit({ stubs })} />
      <ApprovalsPart offers={offers} items={content.approvals} onChange={(approvals) => edit({ approvals })} />
      <StartPart content={content} edit={edit} />
    </aside>
  );
}
