"use client";

import type { ReactNode } from "react";
import { type Component, extensionOf, withExtension } from "@/lib/config/component";
import type { Field } from "@/lib/config/fields";
import type { Kind } from "@/lib/config/kind";
import { userProxyAgent } from "@/lib/config/kinds/agents";
import { containerExecutor } from "@/lib/config/kinds/executors";
import { pythonTool } from "@/lib/config/kinds/python-tool";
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

const TIME_LIMIT: Field = {
  name: "timeout",
  type: "number",
  default: 30,
  required: false,
  title: "Time limit",
  description: "For one call, in seconds.",
};

const PACKAGES: Field = {
  name: "packages",
  type: "array",
  items: { type: "string" },
  required: false,
  title: "Python packages",
  description: "You are asked before any is installed.",
};

function envelopeFieldsOf(kind: Kind | undefined): Field[] {
  if (!kind || kind.runnable === false) return [];
  if (kind === userProxyAgent) return [TIMEOUT];
  if (kind === pythonTool) return [TIME_LIMIT, APPROVAL];
  if (kind.type === "code_executor") return kind === containerExecutor ? [APPROVAL] : [PACKAGES, APPROVAL];
  return kind.type === "tool" || kind.type === "workbench" ? [APPROVAL] : [];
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
