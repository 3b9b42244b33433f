"use client";

import { type ReactNode, useEffect, useRef, useState } from "react";
import type { Failure } from "@/lib/base/errors";
import { Labelled } from "../ui/form";
import { InputControl, inputLabel } from "./input-control";
import { type InputField, shownText, type TypedInputs } from "./input-fields";

/** Whether a form of these fields shows the failure, so that nothing else need. */
export function isAtField(failure: Failure | undefined, fields: InputField[]): boolean {
  return fields.some(({ name }) => name === failure?.field);
}

interface InputsFormProps {
  fields: InputField[];
  typed: TypedInputs;
  /** Gets the texts that have changed. */
  onChange(typed: TypedInputs): void;
  /** If it names one of the fields, it is shown there until that is edited, and the field takes the focus. */
  failure: Failure | undefined;
}

/** Asks for a team's inputs. It is nothing for a team that has none. */
export function InputsForm({ fields, typed, onChange, failure }: InputsFormProps): ReactNode {
  const group = useRef<HTMLFieldSetElement>(null);
  const [answered, setAnswered] = useState<Failure>();
  useEffect(() => {
    if (failure) group.current?.querySelector<HTMLElement>("[aria-invalid=true]")?.focus();
  }, [failure]);
  if (!fields.length) return null;
  return (
    <fieldset ref={group} aria-label="Inputs" className="grid min-w-0 grid-cols-1 gap-3 text-left">
      {fields.map((field) => {
        const problem = failure?.field === field.name && failure !== answered ? failure.message : undefined;
        const fallback = field.default ?? undefined;
        return (
          <Labelled
            key={field.name}
            label={field.isRequired || fallback !== undefined ? field.title : `${field.title} (optional)`}
            help={field.description}
            isInvalid={problem !== undefined}
            problems={
              problem && (
                <p role="alert" className="text-danger text-sm wrap-anywhere">
                  {problem}
                </p>
              )
            }
          >
            {(control) => (
              <InputControl
                {...control}
                aria-required={field.isRequired}
                field={field}
                placeholder={fallback === undefined ? undefined : `Default: ${inputLabel(fallback)}`}
                text={shownText(field, typed)}
                onChange={(text) => {
                  if (problem) setAnswered(failure);
                  onChange({ [field.name]: text });
                }}
              />
            )}
          </Labelled>
        );
      })}
    </fieldset>
  );
}
