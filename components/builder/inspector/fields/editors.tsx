"use client";

import { type ReactNode, useState } from "react";
import { type Json, sameJson } from "@/lib/base/json";
import { isLongInteger } from "@/lib/base/json/exact";
import { readWholeNumber } from "@/lib/base/whole-number";
import { canShow, type FormField, optionFor } from "@/lib/config/forms/form";
import { CollectionPicker } from "../../../knowledge/collection-picker";
import { Input, Select, Switch } from "../../../ui/form";
import { JsonInput } from "./json-input";
import type { EditorProps } from "./props";
import {
  AddressEditor,
  FileEditor,
  LinesEditor,
  LongTextEditor,
  LooseEditor,
  ParticipantEditor,
  placeholderOf,
  SecretEditor,
  TemplateEditor,
  TemplateValueEditor,
  TextEditor,
} from "./text-editors";

type Editor = (props: EditorProps) => ReactNode;

/** Holds what is typed while it is not yet a number, such as "0." or "-". One that would be rounded stays text. */
function NumberEditor({ field, value, onChange, control }: EditorProps): ReactNode {
  const [typed, setTyped] = useState<string>();
  return (
    <Input
      {...control}
      inputMode="decimal"
      placeholder={placeholderOf(field)}
      value={typed ?? String(value ?? "")}
      onBlur={() => setTyped(undefined)}
      onChange={({ target: { value: text } }) => {
        setTyped(text);
        const number = field.isInteger ? readWholeNumber(text) : Number(text);
        const isNumber = Number.isFinite(number) && !isLongInteger(text.trim().replaceAll(",", ""));
        onChange(text.trim() === "" ? undefined : isNumber ? number : text);
      }}
    />
  );
}

/** A setting of yes or no that the studio decides itself while it is unset. */
const YES_OR_NO = ["yes", "no"];

function ChoiceEditor({ field, value, onChange, control }: EditorProps): ReactNode {
  const known = field.shape.is === "choice" ? field.shape.choices : [true, false];
  const shown = value ?? field.default ?? null;
  const choices = shown === null || known.includes(shown) ? known : [...known, shown];
  const isYesOrNo = sameJson(known, YES_OR_NO);
  function labelOf(choice: Json): string {
    if (choice === (isYesOrNo ? "yes" : true)) return "Yes";
    return choice === (isYesOrNo ? "no" : false) ? "No" : String(choice);
  }
  const mayBeUnset = shown === null || (!field.isRequired && (field.default ?? null) === null);
  return (
    <Select
      {...control}
      value={choices.indexOf(shown)}
      onChange={({ target }) => onChange(choices[Number(target.value)])}
    >
      {mayBeUnset && <option value={-1}>{isYesOrNo ? "Automatic" : "Not set"}</option>}
      {choices.map((choice, index) => (
        <option key={JSON.stringify(choice)} value={index}>
          {labelOf(choice)}
        </option>
      ))}
    </Select>
  );
}

export function isOn(field: FormField, value: Json | undefined): boolean {
  return String(value ?? field.default).toLowerCase() === "true";
}

export function SwitchEditor({ field, value, onChange, control }: EditorProps): ReactNode {
  return <Switch {...control} checked={isOn(field, value)} onCheckedChange={onChange} />;
}

function CollectionEditor({ field, value, onChange, control }: EditorProps): ReactNode {
  return (
    <CollectionPicker
      value={String(value ?? field.default ?? "")}
      onChange={(name = "") => onChange(name)}
      control={control}
    />
  );
}

const WIDGETS: Partial<Record<NonNullable<FormField["widget"]>, Editor>> = {
  prose: LongTextEditor,
  code: LongTextEditor,
  secret: SecretEditor,
  address: AddressEditor,
  file: FileEditor,
  participant: ParticipantEditor,
  collection: CollectionEditor,
};

function isOneLine(item: Json): boolean {
  return typeof item === "string" && /^\S(.*\S)?$/.test(item);
}

/** The one control that edits this value, or undefined if it takes several. What no control can show stays JSON. */
export function editorFor(field: FormField, value: Json | undefined): Editor | undefined {
  const { shape, widget } = field;
  const isStructured = typeof value === "object" && value !== null;
  if (!canShow(shape, value)) return JsonInput;
  if (field.template && !isStructured) {
    if (shape.is === "anything") return TemplateValueEditor;
    if (shape.is === "text") return widget === "prose" || widget === "code" ? LongTextEditor : TemplateEditor;
  }
  if (widget && WIDGETS[widget]) return isStructured ? JsonInput : WIDGETS[widget];
  switch (shape.is) {
    case "text":
      return TextEditor;
    case "number":
      return NumberEditor;
    case "choice":
      return ChoiceEditor;
    case "flag":
      return (field.default ?? null) === null && !field.isRequired ? ChoiceEditor : SwitchEditor;
    case "constant":
    case "anything":
      return isStructured || String(value).includes("\n") ? JsonInput : LooseEditor;
    case "list":
      return shape.item.shape.is === "text" &&
        !shape.item.widget &&
        !field.template &&
        [value ?? []].flat().every(isOneLine)
        ? LinesEditor
        : undefined;
    case "union":
      return optionFor(shape.options, value) ? undefined : JsonInput;
    default:
      return undefined;
  }
}
