"use client";

import { type ReactNode, useId } from "react";
import { getAt } from "@/lib/base/json";
import { optionFor } from "@/lib/config/forms/form";
import { isError } from "@/lib/config/validate/diagnostics";
import { Labelled } from "../../../ui/form";
import { ProblemNotes } from "../../problems";
import { fieldMark } from "../../reveal";
import { editorFor, SwitchEditor } from "./editors";
import { ListEditor } from "./list-editor";
import { MapEditor } from "./map-editor";
import { ObjectEditor, shownFields } from "./object-editor";
import type { FieldProps } from "./props";
import { SchemaEditor } from "./schema-editor";
import { UnionEditor } from "./union-editor";

/** Whether one of the field's inner editors shows the problems under `key`. */
function hasEditorFor({ field, value }: FieldProps, key: string | number | undefined): boolean {
  const { shape, widget } = field;
  if (key === undefined || widget === "schema") return false;
  if (shape.is === "union") return optionFor(shape.options, value) !== undefined;
  if (shape.is === "object") return shownFields(shape.fields).some(({ name }) => name === key);
  return getAt(value, [key]) !== undefined;
}

function Parts(props: FieldProps): ReactNode {
  const { shape, widget } = props.field;
  if (widget === "schema") return <SchemaEditor {...props} />;
  if (shape.is === "list") return <ListEditor {...props} FieldView={FieldView} item={shape.item} />;
  if (shape.is === "map") return <MapEditor {...props} FieldView={FieldView} entry={shape.entry} />;
  if (shape.is === "union") return <UnionEditor {...props} FieldView={FieldView} options={shape.options} />;
  return shape.is === "object" && <ObjectEditor {...props} FieldView={FieldView} fields={shape.fields} />;
}

/** A value with its label, help and problems, in the editor that its schema calls for. `isBare` hides the label. */
export function FieldView({ isBare = false, ...props }: FieldProps & { isBare?: boolean }): ReactNode {
  const { field, value, onChange, path, problems } = props;
  const helpId = useId();
  const Editor = editorFor(field, value);
  if (Editor) {
    return (
      <div {...fieldMark(path)} className="min-w-0 grow">
        <Labelled
          label={field.title}
          help={field.description}
          problems={<ProblemNotes problems={problems} />}
          isInvalid={problems.some(isError)}
          inline={Editor === SwitchEditor}
          hidesLabel={isBare}
        >
          {(control) => <Editor field={field} value={value} onChange={onChange} control={control} path={path} />}
        </Labelled>
      </div>
    );
  }
  const inner = problems.filter((problem) => hasEditorFor(props, problem.path[path.length]));
  const isFramed = field.shape.is === "object" && !isBare;
  return (
    <fieldset
      {...fieldMark(path)}
      aria-label={field.title}
      aria-describedby={helpId}
      className="grid min-w-0 grow grid-cols-1 content-start gap-1.5"
    >
      {!isBare && <p className="font-medium wrap-anywhere">{field.title}</p>}
      <div className={isFramed ? "rounded-lg border p-2.5" : "grid grid-cols-1 gap-1.5"}>
        <Parts {...props} problems={inner} />
      </div>
      <p id={helpId} className="text-muted text-sm wrap-anywhere empty:hidden">
        {field.description}
      </p>
      <ProblemNotes problems={problems.filter((problem) => !inner.includes(problem))} />
    </fieldset>
  );
}
