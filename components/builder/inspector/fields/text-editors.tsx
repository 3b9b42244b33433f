"use client";

import { ChevronDown, KeyRound, X } from "lucide-react";
import { type ReactNode, useState } from "react";
import type { Json } from "@/lib/base/json";
import { textOf } from "@/lib/base/json";
import { participantName } from "@/lib/config/component";
import type { FormField } from "@/lib/config/forms/form";
import { inputsSchemaOf } from "@/lib/config/inputs";
import { typeOf } from "@/lib/config/registry";
import { referencesIn } from "@/lib/config/secrets/credentials";
import { keysInArgument } from "@/lib/config/secrets/key-spans";
import { allComponents } from "@/lib/config/walk";
import { Button, IconButton } from "../../../ui/button";
import { CodeEditor } from "../../../ui/code-editor/code-editor";
import { Input, TextArea } from "../../../ui/form";
import { Menu, MenuItem } from "../../../ui/menu";
import { useUnapplied } from "../../saving/typed-text";
import { useBuilder } from "../../store";
import { NoInputsNote } from "./no-inputs-note";
import type { EditorProps } from "./props";
import { TemplateField, TemplateValueField, useTemplateSupport } from "./template-field";
import { UploadButton } from "./upload-button";
import { WholeInput } from "./whole-input";

export function placeholderOf({ placeholder, default: fallback }: FormField): string | undefined {
  return placeholder ?? (fallback === undefined || fallback === null ? undefined : String(fallback));
}

function stored(text: string, field: FormField): string | undefined {
  return text === "" && !field.isRequired ? undefined : text;
}

export function TextEditor({ field, value, onChange, control }: EditorProps): ReactNode {
  const props = {
    ...control,
    value: String(value ?? ""),
    placeholder: placeholderOf(field),
    onChange: ({ target }: { target: { value: string } }) => onChange(stored(target.value, field)),
  };
  // A one-line input would drop the line breaks of an imported text at the first keystroke.
  const isLong = ["", "description", "content"].includes(field.name);
  return isLong || props.value.includes("\n") ? <TextArea {...props} rows={1} /> : <Input {...props} />;
}

export function TemplateEditor({ field, value, onChange, control, path }: EditorProps): ReactNode {
  const text = String(value ?? "");
  return (
    <TemplateField
      {...{ control, path }}
      label={field.title}
      isOneLine={!text.includes("\n")}
      placeholder={placeholderOf(field)}
      value={text}
      onChange={(next) => onChange(stored(next, field))}
    />
  );
}

export function TemplateValueEditor({ field, ...props }: EditorProps): ReactNode {
  return <TemplateValueField {...props} label={field.title} placeholder={placeholderOf(field)} />;
}

export function LongTextEditor({ field, value, onChange, control, path }: EditorProps): ReactNode {
  const support = useTemplateSupport(path);
  const keepsBraces = useBuilder(({ document }) => field.template === "instructions" && !inputsSchemaOf(document));
  const isRoomy = field.widget === "code" || !["description", "content"].includes(field.name);
  return (
    <>
      <CodeEditor
        {...control}
        label={field.title}
        language={field.widget === "code" ? (field.language ?? "text") : "prose"}
        className={isRoomy ? "min-h-28" : "min-h-16"}
        template={field.template && !keepsBraces ? support : undefined}
        placeholder={placeholderOf(field)}
        value={String(value ?? "")}
        onChange={(text) => onChange(stored(text, field))}
      />
      {keepsBraces && textOf(value)?.includes("{{") && <NoInputsNote text={String(value)} />}
      {!value && textOf(field.default) && (
        <Button className="justify-self-start" onClick={() => onChange(field.default)}>
          Edit the default
        </Button>
      )}
    </>
  );
}

/** A key is sent once it is whole. The server stores it and answers with the reference that is then shown. */
export function SecretEditor({ field, value, onChange, control }: EditorProps): ReactNode {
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
      <WholeInput
        {...control}
        label={field.title}
        type="password"
        placeholder={value ? "Paste a key to replace it" : `Paste a key, or \${NAME}`}
        value=""
        onCommit={(text) => text.trim() && onChange(text.trim())}
      />
    </>
  );
}

export function AddressEditor({ field, value, onChange, control }: EditorProps): ReactNode {
  return (
    <WholeInput
      {...control}
      label={field.title}
      placeholder={placeholderOf(field)}
      value={String(value ?? "")}
      onCommit={(text) => onChange(text.trim())}
    />
  );
}

export function FileEditor(props: EditorProps): ReactNode {
  return (
    <>
      <TextEditor {...props} />
      <UploadButton onUploaded={props.onChange} />
    </>
  );
}

function ParticipantItems({ onChoose }: { onChoose(name: string): void }): ReactNode {
  const names = allComponents(useBuilder((state) => state.document))
    .filter(({ component, path }) => path.at(-2) === "participants" || typeOf(component) === "agent")
    .map(({ component }) => participantName(component));
  return [...new Set([...names, "user"])].map((name) => (
    <MenuItem key={name} onSelect={() => onChoose(name)}>
      {name}
    </MenuItem>
  ));
}

/** Any name can be typed, since a program may hand off to one that is no agent's. */
export function ParticipantEditor({ field, value, onChange, control }: EditorProps): ReactNode {
  return (
    <div className="relative">
      <Input
        {...control}
        className="pr-8"
        value={String(value ?? "")}
        onChange={(event) => onChange(stored(event.target.value, field))}
      />
      <Menu
        trigger={
          <IconButton label="Choose an agent" className="absolute top-0.5 right-0.5">
            <ChevronDown />
          </IconButton>
        }
      >
        <ParticipantItems onChoose={onChange} />
      </Menu>
    </div>
  );
}

function linesOf(text: string): string[] {
  return text.split("\n").flatMap((line) => line.trim() || []);
}

/** A list of short texts, one to a line. While it holds a key it waits for the focus to leave, to store the key whole. */
export function LinesEditor({ field, value, onChange, control }: EditorProps): ReactNode {
  const [typed, setTyped] = useState<string>();
  const holdsKey = (text: string): boolean => linesOf(text).some((_, index, all) => keysInArgument(all, index).length);
  const setUnapplied = useUnapplied(field.title, finish);
  function finish(): void {
    if (typed !== undefined && holdsKey(typed)) apply(typed);
    setTyped(undefined);
  }
  function apply(text: string): void {
    setUnapplied(undefined);
    const items = linesOf(text);
    onChange(items.length || field.isRequired ? items : undefined);
  }
  return (
    <TextArea
      {...control}
      spellCheck={false}
      placeholder={[field.default ?? []].flat().join("\n") || "One to a line"}
      value={typed ?? [value ?? []].flat().join("\n")}
      onBlur={finish}
      onChange={({ target: { value: text } }) => {
        setTyped(text);
        if (holdsKey(text)) setUnapplied(text);
        else apply(text);
      }}
    />
  );
}

function readLoosely(text: string): Json {
  try {
    return JSON.parse(text);
  } catch {
    return text;
  }
}

/** For a value of any type: what reads as JSON, such as 4096 or true, is taken as that, and the rest as text. */
export function LooseEditor({ field, value, onChange, control }: EditorProps): ReactNode {
  const isPlain = typeof value === "string" && readLoosely(value) === value;
  return (
    <WholeInput
      {...control}
      label={field.title}
      placeholder="Text, a number or JSON"
      value={isPlain ? value : (JSON.stringify(value) ?? "")}
      onCommit={(text) => onChange(text ? readLoosely(text) : stored(text, field))}
    />
  );
}
