"use client";

import type { ReactNode } from "react";
import { toast } from "sonner";
import { getAt, isObject, type Json, omit, sameJson, startsWithPath } from "@/lib/base/json";
import { type Component, withExtension } from "@/lib/config/component";
import { renameInput } from "@/lib/config/edit/rename";
import type { FormField } from "@/lib/config/forms/form";
import type { Diagnostic } from "@/lib/config/validate/diagnostics";
import { inputFieldsOf } from "../../inputs/input-fields";
import { ProblemNotes } from "../problems";
import { fieldMark, useRevealed } from "../reveal";
import { useBuilder } from "../store";
import { INPUTS_PATH } from "./fields/no-inputs-note";
import { SchemaEditor } from "./fields/schema-editor";
import type { Entry } from "./fields/sections";

const FIELD: FormField = { name: "inputs", title: "Inputs", isRequired: false, shape: { is: "anything" } };
const NAME = /^[\p{L}_][\p{L}\p{N}_-]*$/u;

/** A team that has lost its last input keeps its braces again. */
function declared(schema: Json | undefined): Json | undefined {
  const isEmpty = isObject(schema) && sameJson(omit(schema, "type", "required"), { properties: {} });
  return isEmpty ? undefined : schema;
}

function InputsEditor({ problems }: { problems: Diagnostic[] }): ReactNode {
  const edit = useBuilder((state) => state.edit);
  const value = useBuilder(({ document }) => getAt(document, INPUTS_PATH));

  function change(next: Json | undefined): void {
    const [before, after] = [value, next].map((schema) => Object.keys(getAt(schema, ["properties"]) ?? {}));
    const merge = sameJson(before, after) ? String(INPUTS_PATH) : undefined;
    edit((document) => withExtension(document, { inputs: declared(next) }), { merge });
  }

  function rename(from: string, to: string): void {
    if (NAME.test(to)) edit((document) => renameInput(document, from, to));
    else toast.error(`“${to}” cannot name an input; use letters, digits and _, and begin with a letter.`);
  }

  return (
    <fieldset {...fieldMark(INPUTS_PATH)} aria-label="Inputs" className="grid min-w-0 grid-cols-1 gap-1.5">
      <p className="text-muted text-sm">
        Values that are given when a session starts, and that no model can change. Instructions, steps and bound
        arguments use one as {"{{inputs.NAME}}"}.
      </p>
      <SchemaEditor
        field={FIELD}
        value={value}
        onChange={change}
        path={INPUTS_PATH}
        problems={[]}
        inputs={{ onRename: rename }}
      />
      <ProblemNotes problems={problems} />
    </fieldset>
  );
}

export function isAboutInputs({ path }: Pick<Diagnostic, "path">): boolean {
  return startsWithPath(path, INPUTS_PATH);
}

/** The section of the outermost component's form in which it declares its inputs. */
export function inputsEntry(root: Component, problems: Diagnostic[]): Entry {
  return {
    key: "inputs",
    group: "Inputs",
    summary:
      inputFieldsOf(root)
        .map(({ name }) => name)
        .join(", ") || "None",
    hasProblem: problems.length > 0 || isAboutInputs(useRevealed.getState()),
    view: <InputsEditor problems={problems} />,
  };
}
