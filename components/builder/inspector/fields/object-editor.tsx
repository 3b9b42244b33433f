"use client";

import type { ReactNode } from "react";
import { getAt, isObject, type Json, setAt } from "@/lib/base/json";
import type { FormField } from "@/lib/config/forms/form";
import { below, type ContainerProps } from "./props";
import { Sections } from "./sections";
import { summaryOf } from "./summary";

export function shownFields(fields: FormField[]): FormField[] {
  return fields.filter(({ widget, shape }) => widget !== "hidden" && shape.is !== "constant");
}

export function ObjectEditor({ fields, FieldView, ...props }: ContainerProps & { fields: FormField[] }): ReactNode {
  const { value, onChange } = props;

  function change(name: string, next: Json | undefined): void {
    const object = setAt(isObject(value) ? value : {}, [name], next);
    onChange(Object.keys(object).length || props.field.isRequired ? object : undefined);
  }

  const entries = shownFields(fields).map((field) => {
    const [own, place] = [getAt(value, [field.name]), below(props, field.name)];
    return {
      key: field.name,
      group: field.group,
      summary: summaryOf(field, own),
      hasProblem: place.problems.length > 0,
      view: <FieldView {...place} field={field} value={own} onChange={(next) => change(field.name, next)} />,
    };
  });
  return <Sections entries={entries} isNested />;
}
