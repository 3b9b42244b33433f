"use client";

import type { KeyboardEvent, ReactNode } from "react";
import type { Json } from "@/lib/base/json";
import type { FormField } from "@/lib/config/forms/form";
import { type ControlProps, Input, Select, TextArea } from "../ui/form";
import { choicesOf, inputText, simpleItemOf } from "./input-fields";

interface InputControlProps extends Partial<ControlProps> {
  field: FormField;
  text: string;
  onChange(text: string): void;
  onBlur?(): void;
  /** What it means to leave it empty. */
  placeholder?: string | undefined;
  "aria-label"?: string;
  "aria-required"?: boolean;
}

export function inputLabel(value: Json): string {
  if (typeof value === "boolean") return value ? "Yes" : "No";
  if (Array.isArray(value) && value.every((item) => typeof item !== "object")) return value.join(", ");
  return typeof value === "string" ? value : JSON.stringify(value);
}

/** As in an input. Shift+Enter adds a line. */
function sendOnEnter(event: KeyboardEvent<HTMLTextAreaElement>): void {
  const { form } = event.currentTarget;
  if (!form || event.key !== "Enter" || event.shiftKey || event.nativeEvent.isComposing) return;
  event.preventDefault();
  form.requestSubmit();
}

/** The control that the input's type calls for. */
export function InputControl({ field, text, onChange, placeholder, ...rest }: InputControlProps): ReactNode {
  const { shape } = field;
  const props = {
    ...rest,
    value: text,
    onChange: ({ target }: { target: { value: string } }) => onChange(target.value),
  };
  const choices = choicesOf(shape)?.filter((choice) => choice !== null && choice !== "");
  if (choices) {
    const labels = new Map(choices.map((choice) => [inputText(field, choice), inputLabel(choice)]));
    return (
      <Select {...props}>
        <option value="">{placeholder ?? "Not set"}</option>
        {[...new Set([...labels.keys(), text])].filter(Boolean).map((value) => (
          <option key={value} value={value}>
            {labels.get(value) ?? value}
          </option>
        ))}
      </Select>
    );
  }
  if (shape.is === "number") return <Input {...props} inputMode="decimal" placeholder={placeholder} />;
  const form = simpleItemOf(shape) ? "One to a line" : shape.is === "text" ? undefined : "JSON";
  // A text may have several lines, which an input would drop when they are pasted.
  return (
    <TextArea
      {...props}
      dir="auto"
      rows={1}
      onKeyDown={shape.is === "text" ? sendOnEnter : undefined}
      spellCheck={false}
      className="max-h-40! py-1.25!"
      placeholder={form ?? placeholder}
    />
  );
}
