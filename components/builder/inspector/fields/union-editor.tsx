"use client";

import type { ReactNode } from "react";
import { blankOf, type FormField, optionFor } from "@/lib/config/forms/form";
import { Select } from "../../../ui/form";
import type { ContainerProps } from "./props";

/** A value that takes one of several forms: the choice of form, then that form's editor. */
export function UnionEditor({ options, FieldView, ...props }: ContainerProps & { options: FormField[] }): ReactNode {
  const { field, value, onChange } = props;
  const option = optionFor(options, value);
  if (!option) return null;
  const index = options.indexOf(option);
  // An emptied list or number would otherwise fall back to the first form while it is being typed.
  const isRequired = field.isRequired || index > 0;
  return (
    <>
      <Select
        aria-label={`Kind of ${field.title}`}
        value={index}
        onChange={({ target }) => onChange(blankOf(options[Number(target.value)] ?? option, value))}
      >
        {options.map(({ title }, position) => (
          // biome-ignore lint/suspicious/noArrayIndexKey: a schema's options are fixed, and their titles may repeat
          <option key={position} value={position}>
            {title}
          </option>
        ))}
      </Select>
      <div className={option.shape.is === "object" ? "mt-1.5" : undefined}>
        <FieldView key={index} {...props} field={{ ...option, title: field.title, isRequired }} isBare />
      </div>
    </>
  );
}
