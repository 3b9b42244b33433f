"use client";

import type { ReactNode } from "react";
import { isObject, type Json } from "@/lib/base/json";
import { blankOf, type FormField, type Shape } from "@/lib/config/forms/form";
import { isError } from "@/lib/config/validate/diagnostics";
import { Labelled } from "../../../ui/form";
import { ProblemNotes } from "../../problems";
import { fieldMark } from "../../reveal";
import { FieldView } from "../fields/field-view";
import { ListEditor } from "../fields/list-editor";
import { MapEditor } from "../fields/map-editor";
import { ObjectEditor } from "../fields/object-editor";
import type { FieldProps } from "../fields/props";
import { TemplateField, TemplateValueField } from "../fields/template-field";

const HINTS: Partial<Record<Shape["is"], string>> = {
  number: "A number or a template",
  flag: "true, false or a template",
  list: "A template that gives a list",
  map: "A template that gives an object",
  object: "A template that gives an object",
};

function placeholderOf({ shape, default: fallback }: FormField): string {
  if (fallback !== undefined && fallback !== null) return `Default: ${JSON.stringify(fallback)}`;
  if (shape.is === "constant") return String(shape.value);
  return shape.is === "choice" ? shape.choices.join(", ") : (HINTS[shape.is] ?? "Text or a template");
}

/** Under the names that the tool uses. A value that the tool has no place for is shown too, so that it can be cleared. */
export function argumentFields(fields: FormField[], value: Json | undefined): FormField[] {
  const strays = Object.keys(isObject(value) ? value : {}).filter((key) => !fields.some(({ name }) => name === key));
  return [
    ...fields.map(({ name, isRequired, description, shape, ...field }) => ({
      ...{ ...field, name, isRequired },
      shape: shape.is === "constant" ? { is: "choice" as const, choices: [shape.value] } : shape,
      title: isRequired ? name : `${name} (optional)`,
      // Python describes a parameter by its name when it has nothing else.
      description: description === name ? undefined : description,
    })),
    ...strays.map((name): FormField => ({ name, title: name, isRequired: false, shape: { is: "anything" } })),
  ];
}

function Parts(props: FieldProps): ReactNode {
  const { shape } = props.field;
  if (shape.is === "list") return <ListEditor {...props} FieldView={ArgumentView} item={shape.item} />;
  if (shape.is === "map") return <MapEditor {...props} FieldView={ArgumentView} entry={shape.entry} />;
  const fields = shape.is === "object" ? shape.fields : [];
  return <ObjectEditor {...props} FieldView={ArgumentView} fields={argumentFields(fields, props.value)} />;
}

function SwitchLink({ label, onClick }: { label: string; onClick(): void }): ReactNode {
  return (
    <button type="button" className="justify-self-start text-accent-ink text-sm hover:underline" onClick={onClick}>
      {label}
    </button>
  );
}

/** One argument of a step. Any value may be a template, and a list or an object may instead be filled in part by part. */
export function ArgumentView({ isBare = false, ...props }: FieldProps & { isBare?: boolean }): ReactNode {
  const { field, value, onChange, path, problems } = props;
  const { shape } = field;
  if (field.widget === "prose") return <FieldView {...props} />;
  const hasParts = ["list", "map", "object"].includes(shape.is);
  const fitsParts = shape.is === "list" ? Array.isArray(value) : isObject(value);
  const startsWithParts = shape.is === "object" && field.isRequired;
  const emptied = startsWithParts ? "" : undefined;
  if (hasParts && (fitsParts || (value === undefined && startsWithParts))) {
    const inner = problems.filter((problem) => problem.path.length > path.length);
    return (
      <fieldset {...fieldMark(path)} aria-label={field.title} className="grid min-w-0 grow grid-cols-1 gap-1.5">
        {!isBare && <p className="font-medium wrap-anywhere">{field.title}</p>}
        <div className="grid grid-cols-1 gap-1.5 rounded-lg border p-2.5">
          <Parts {...props} problems={inner} />
        </div>
        {field.description && <p className="text-muted text-sm wrap-anywhere">{field.description}</p>}
        <SwitchLink label="Use one template instead" onClick={() => onChange(emptied)} />
        <ProblemNotes problems={problems.filter((problem) => !inner.includes(problem))} />
      </fieldset>
    );
  }
  const shared = { label: field.title, placeholder: placeholderOf(field), path };
  const isText = (shape.is === "text" || hasParts) && typeof (value ?? "") === "string";
  return (
    <div {...fieldMark(path)} className="grid min-w-0 grow grid-cols-1 gap-1">
      <Labelled
        label={field.title}
        help={field.description}
        problems={<ProblemNotes problems={problems} />}
        isInvalid={problems.some(isError)}
        hidesLabel={isBare}
      >
        {(control) =>
          isText ? (
            <TemplateField
              {...{ ...shared, control }}
              isOneLine={hasParts || isBare}
              value={String(value ?? "")}
              onChange={(text) => onChange(text || emptied)}
            />
          ) : (
            <TemplateValueField {...{ ...shared, control, value, onChange }} />
          )
        }
      </Labelled>
      {hasParts && (
        <SwitchLink
          label="Fill in its parts instead"
          onClick={() => onChange(shape.is === "list" ? blankOf(field) : {})}
        />
      )}
    </div>
  );
}
