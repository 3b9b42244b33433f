"use client";

import { ShieldCheck } from "lucide-react";
import Link from "next/link";
import type { ReactNode } from "react";
import { isObject, type Json, type Path, sameJson, setAt } from "@/lib/base/json";
import { type Component, extensionOf, withExtension } from "@/lib/config/component";
import { settingsOf } from "@/lib/config/envelope/holders";
import { formOfSetting } from "@/lib/config/forms/envelope-form";
import type { FormField } from "@/lib/config/forms/form";
import type { Kind } from "@/lib/config/kind";
import { useSandbox } from "../../tools/sandbox";

export const SANDBOX = "Sandbox";

export interface Setting {
  field: FormField;
  /** From the component's envelope. */
  at: Path;
}

/** The settings under a component's `teamwright` key. */
export function envelopeSettings(component: Component, kind: Kind, isRoot: boolean): Setting[] {
  const { approval, approval_timeout_seconds } = extensionOf(component);
  const hasTimeout = approval === true || approval_timeout_seconds !== undefined;
  return settingsOf(kind, isRoot)
    .filter(({ name }) => hasTimeout || name !== "approval_timeout_seconds")
    .flatMap((setting) =>
      formOfSetting(setting).flatMap((field): Setting[] => {
        const at = ["teamwright", field.name];
        if (field.widget === "hidden") return [];
        if (!setting.section || field.shape.is !== "object") return [{ field, at }];
        return field.shape.fields.map((part) => ({
          field: { ...part, group: setting.section },
          at: [...at, part.name],
        }));
      }),
    );
}

/** A default is not written, and neither is an object that is left empty. */
export function withEnvelopeSetting(component: Component, { field, at }: Setting, value: Json | undefined): Component {
  const changed = setAt(component, at, sameJson(value, field.default) ? undefined : value);
  const key = String(at[1]);
  const own = extensionOf(changed)[key];
  return withExtension(changed, { [key]: isObject(own) && !Object.keys(own).length ? undefined : own });
}

export function SandboxNote(): ReactNode {
  const sandbox = useSandbox().data;
  return (
    <p className="flex gap-2 text-muted text-sm">
      <ShieldCheck className="mt-0.5" />
      <span>
        The code sees its work folder, and what you grant here.{" "}
        {sandbox && `Python on this machine runs in: ${sandbox.name}. `}
        <Link href="/library/security" prefetch={false} className="text-accent-ink underline">
          What that does not stop
        </Link>
      </span>
    </p>
  );
}
