"use client";

import { clsx } from "clsx";
import { ChevronRight, CircleAlert } from "lucide-react";
import { type ComponentProps, memo, type ReactNode } from "react";
import { getAt, type Json } from "@/lib/base/json";
import { describeCheck } from "@/lib/config/evals/describe-check";
import {
  type CaseContent,
  expectedCheck,
  isComplete,
  taskText,
  withExpected,
  withTaskText,
} from "../../cases/case-content";
import { useTypedValue } from "../../cases/controls";
import { inputLabel } from "../../inputs/input-control";
import type { InputField } from "../../inputs/input-fields";
import { openDrawer } from "../../ui/drawer";
import { formatCount } from "../../ui/format";
import type { CaseEditor } from "./case-editor";
import { CASE_PANEL, withInput } from "./case-panel";
import type { Row } from "./case-rows";

export const ROW_HEIGHT = 37;

interface CellProps extends Omit<ComponentProps<"textarea">, "onChange"> {
  text: string;
  onChange(text: string): void;
}

/** One line, which grows over the rows below while it has the cursor. */
function Cell({ text, onChange, ...props }: CellProps): ReactNode {
  return (
    <td className="relative h-9">
      <textarea
        rows={1}
        dir="auto"
        spellCheck={false}
        value={text}
        onChange={({ target }) => onChange(target.value)}
        onBlur={({ target }) => target.scrollTo(0, 0)}
        className={clsx(
          "absolute inset-x-0 top-0 h-9 w-full resize-none overflow-hidden whitespace-pre rounded-md border-transparent border-x-10 border-y-8 -outline-offset-2",
          "ltr:not-focus:[mask-image:linear-gradient(to_left,transparent_10px,black_26px)]",
          "focus:field-sizing-content focus:z-10 focus:h-auto focus:max-h-44 focus:overflow-y-auto focus:whitespace-pre-wrap focus:bg-raised",
        )}
        {...props}
      />
    </td>
  );
}

interface InputCellProps extends Omit<CellProps, "text" | "onChange" | "value"> {
  field: InputField;
  value: Json | undefined;
  onChange(value: Json | undefined): void;
}

function InputCell({ field, value, onChange, ...props }: InputCellProps): ReactNode {
  const placeholder = field.default === undefined ? (field.isRequired ? "Needed" : "") : inputLabel(field.default);
  return <Cell placeholder={placeholder} {...props} {...useTypedValue(field, value, onChange)} />;
}

/** What the other cells do not show. */
function restOf({ checks, turns, stubs, simulatedUser, history, hasState }: CaseContent): string {
  const expected = expectedCheck(checks);
  return [
    ...checks.filter((check) => check !== expected && isComplete(check)).map(describeCheck),
    turns?.length && formatCount(turns.length + 1, "turn"),
    simulatedUser && "Simulated user",
    stubs?.length && formatCount(stubs.length, "stub"),
    (hasState || history?.length) && "Starts mid-conversation",
  ]
    .filter(Boolean)
    .join(" · ");
}

interface CaseRowProps {
  editor: CaseEditor;
  row: Row;
  index: number;
  fields: InputField[];
  isSelected: boolean;
  onSelect(key: string): void;
}

export const CaseRow = memo(function CaseRow({ editor, row, index, fields, isSelected, onSelect }: CaseRowProps) {
  const { key, content, problem } = row;
  const { task, inputs, checks } = content;
  const edit = (changes: Partial<CaseContent>): void => editor.edit(key, changes);
  const [number, text] = [index + 1, taskText(task)];
  // Tab leaves the table after the selected row. The arrow keys lead to the others.
  const tabIndex = isSelected ? 0 : -1;
  const warning = problem ? "Not saved" : checks.some(({ type }) => type === "unknown") && "Never passes";
  return (
    <tr
      data-row={index}
      aria-rowindex={index + 2}
      onFocus={() => onSelect(key)}
      style={{ top: index * ROW_HEIGHT }}
      className={clsx(
        "absolute grid w-full grid-cols-(--columns) items-center border-b",
        isSelected ? "bg-accent-soft" : "hover:bg-subtle",
      )}
    >
      <td className="pl-2.5 text-muted text-sm leading-9 tabular-nums">{number}</td>
      <Cell
        aria-label={`Task of case ${number}`}
        tabIndex={tabIndex}
        readOnly={text === undefined}
        placeholder={text === undefined ? "A task with no text" : "What the user asks"}
        text={text ?? ""}
        onChange={(next) => edit({ task: withTaskText(task, next) })}
      />
      {fields.map((field) => (
        <InputCell
          key={field.name}
          aria-label={`${field.title} of case ${number}`}
          tabIndex={tabIndex}
          field={field}
          value={getAt(inputs, [field.name])}
          onChange={(value) => edit({ inputs: withInput(inputs, field.name, value) })}
        />
      ))}
      <Cell
        aria-label={`Expected of case ${number}`}
        tabIndex={tabIndex}
        placeholder={isSelected ? "Words to say" : undefined}
        text={expectedCheck(checks)?.text ?? ""}
        onChange={(next) => edit({ checks: withExpected(checks, next) })}
      />
      <td className="min-w-0">
        <button
          type="button"
          tabIndex={tabIndex}
          onClick={() => {
            onSelect(key);
            openDrawer(CASE_PANEL);
            setTimeout(() => document.querySelector<HTMLElement>("aside[aria-label=Case] section button")?.focus());
          }}
          className="relative flex h-9 w-full items-center gap-1.5 rounded-md px-2.5 text-muted -outline-offset-2"
        >
          <span className="sr-only">Open case {number}. </span>
          {warning && (
            <span className="flex shrink-0 items-center gap-1 text-danger">
              <CircleAlert /> {warning}
            </span>
          )}
          <span className="grow truncate text-left!">{restOf(content)}</span>
          <ChevronRight className={isSelected ? undefined : "xl:invisible"} />
        </button>
      </td>
    </tr>
  );
});
