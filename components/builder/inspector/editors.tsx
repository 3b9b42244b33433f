"use client";

import { KeyRound, X } from "lucide-react";
import { type ReactNode, useState } from "react";
import { referencesIn } from "@/lib/config/credentials";
import type { Field } from "@/lib/config/fields";
import type { Json } from "@/lib/config/json";
import { IconButton } from "../../ui/button";
import { CONTROL, type ControlProps, Input, Switch, TextArea } from "../../ui/form";
import { JsonInput } from "./json-input";
import { UploadButton } from "./upload-button";

export interface EditorProps {
  field: Field;
  value: Json | undefined;
  /** `undefined` removes the key, so that the default applies. */
  onChange(value: Json | undefined): void;
  control: ControlProps;
}

function placeholderOf({ placeholder, default: fallback }: Field): string | undefined {
  return placeholder ?? (fallback === undefined ? undefined : String(fallback));
}

function TextEditor({ field, value, onChange, control }: EditorProps): ReactNode {
  const props = {
    ...control,
    value: String(value ?? ""),
    placeholder: placeholderOf(field),
    onChange: ({ target }: { target: { value: string } }) =>
      onChange(target.value === "" && !field.required ? undefined : target.value),
  };
  if (field.widget === "prose") return <TextArea {...props} className="min-h-28" />;
  if (field.widget === "code")
    return <TextArea {...props} spellCheck={false} wrap="off" className="min-h-28 font-mono text-sm" />;
  // A one-line input would drop the line breaks of an imported text at the first keystroke.
  return field.name === "description" || props.value.includes("\n") ? (
    <TextArea {...props} rows={1} />
  ) : (
    <Input {...props} />
  );
}

/** Holds what is typed while it is not yet a number, such as "0." or "-". */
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
        onChange(text.trim() === "" ? undefined : Number.isFinite(Number(text)) ? Number(text) : text);
      }}
    />
  );
}

/** A key is sent once it is whole. The server stores it and answers with the reference that is then shown. */
function SecretEditor({ value, onChange, control }: EditorProps): ReactNode {
  const [typed, setTyped] = useState("");
  const commit = (): void => {
    if (typed.trim()) onChange(typed.trim());
    setTyped("");
  };
  const [name] = referencesIn(String(value ?? ""));
  return (
    <>
      {Boolean(value) && (
        <p className="flex h-8 items-center gap-2 rounded-md border bg-subtle pr-0.5 pl-2.5">
          <KeyRound className="text-muted" />
          <span className="grow truncate">{name ? `Secret ${name}` : "Storing the key…"}</span>
          <IconButton label="Remove the key" onClick={() => onChange(undefined)}>
            <X />
          </IconButton>
        </p>
      )}
      <Input
        {...control}
        type="password"
        placeholder={value ? "Paste a key to replace it" : `Paste a key, or \${NAME}`}
        value={typed}
        onChange={(event) => setTyped(event.target.value)}
        onBlur={commit}
        onKeyDown={({ key }) => key === "Enter" && commit()}
      />
    </>
  );
}

function ChoiceEditor({ field, value, onChange, control }: EditorProps): ReactNode {
  const choices = field.enum ?? [true, false];
  const shown = value ?? field.default;
  return (
    <select
      {...control}
      className={`${CONTROL} h-8`}
      value={choices.indexOf(shown ?? null)}
      onChange={({ target }) => onChange(choices[Number(target.value)])}
    >
      {(field.default === undefined || !choices.includes(shown ?? null)) && <option value={-1}>Not set</option>}
      {choices.map((choice, index) => (
        <option key={String(choice)} value={index}>
          {typeof choice === "boolean" ? (choice ? "Yes" : "No") : String(choice)}
        </option>
      ))}
    </select>
  );
}

export function SwitchEditor({ field, value, onChange, control }: EditorProps): ReactNode {
  return (
    <Switch {...control} checked={String(value ?? field.default).toLowerCase() === "true"} onCheckedChange={onChange} />
  );
}

function JsonEditor({ value, onChange, control }: EditorProps): ReactNode {
  return <JsonInput {...control} value={value} onChange={onChange} />;
}

function AddressEditor({ field, value, onChange, control }: EditorProps): ReactNode {
  const [typed, setTyped] = useState<string>();
  const commit = (): void => {
    if (typed !== undefined) onChange(typed.trim());
    setTyped(undefined);
  };
  return (
    <Input
      {...control}
      placeholder={field.placeholder}
      value={typed ?? String(value ?? "")}
      onChange={(event) => setTyped(event.target.value)}
      onBlur={commit}
      onKeyDown={({ key }) => key === "Enter" && commit()}
    />
  );
}

function FileEditor(props: EditorProps): ReactNode {
  return (
    <>
      <TextEditor {...props} />
      <UploadButton onUploaded={props.onChange} />
    </>
  );
}

/** A list of short texts, one to a line. */
function ListEditor({ value, onChange, control }: EditorProps): ReactNode {
  const [typed, setTyped] = useState<string>();
  return (
    <TextArea
      {...control}
      spellCheck={false}
      placeholder="One to a line"
      value={typed ?? [value ?? []].flat().join("\n")}
      onBlur={() => setTyped(undefined)}
      onChange={({ target: { value: text } }) => {
        const items = text.split("\n").flatMap((line) => line.trim() || []);
        setTyped(text);
        onChange(items.length ? items : undefined);
      }}
    />
  );
}

export function editorFor(field: Field): (props: EditorProps) => ReactNode {
  if (field.widget === "secret") return SecretEditor;
  if (field.widget === "address") return AddressEditor;
  if (field.widget === "file") return FileEditor;
  if (field.items?.type === "string") return ListEditor;
  if (field.enum) return ChoiceEditor;
  if (field.type === "boolean") return field.default === undefined && !field.required ? ChoiceEditor : SwitchEditor;
  if (field.type === "number" || field.type === "integer") return NumberEditor;
  return field.type === "string" ? TextEditor : JsonEditor;
}
