"use client";

import type { ReactNode } from "react";
import { type Component, extensionOf, withExtension } from "@/lib/config/component";
import type { Field } from "@/lib/config/fields";
import type { Kind } from "@/lib/config/kind";
import { userProxyAgent } from "@/lib/config/kinds/agents";
import { findKind } from "@/lib/config/registry";
import { ValueField } from "./value-field";

const APPROVAL: Field = {
  name: "approval",
  type: "boolean",
  default: false,
  required: false,
  title: "Ask before each call",
  description: "The run waits until you approve or refuse.",
};

const TIMEOUT: Field = {
  name: "timeout_seconds",
  type: "number",
  required: false,
  title: "Wait at most",
  description: "In seconds. After that the run goes on without a reply.",
  placeholder: "No limit",
};

function envelopeFieldsOf(kind: Kind | undefined): Field[] {
  if (kind === userProxyAgent) return [TIMEOUT];
  return (kind?.type === "tool" || kind?.type === "workbench") && kind.runnable !== false ? [APPROVAL] : [];
}

/** The settings that AutoGen has no field for, which live under the envelope's `teamwright` key. */
export function EnvelopeFields({
  component,
  onChange,
}: {
  component: Component;
  onChange(next: Component, merge: string): void;
}): ReactNode {
  return envelopeFieldsOf(findKind(component.provider)).map((field) => (
    <ValueField
      key={field.name}
      field={field}
      value={extensionOf(component)[field.name]}
      onChange={(value) =>
        onChange(withExtension(component, { [field.name]: value === field.default ? undefined : value }), field.name)
      }
      problems={null}
      isInvalid={false}
    />
  ));
}
