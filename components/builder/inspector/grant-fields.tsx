"use client";

import { ShieldCheck } from "lucide-react";
import Link from "next/link";
import type { ReactNode } from "react";
import { type Component, extensionOf, withExtension } from "@/lib/config/component";
import { fieldsIn } from "@/lib/config/fields";
import { grantsSchema } from "@/lib/config/grants";
import { isObject, type Json, setAt } from "@/lib/config/json";
import { useSandbox } from "../../library/sandbox";
import { ValueField } from "./value-field";

const FIELDS = fieldsIn(grantsSchema);

/** What sandboxed code may reach beyond its work folder. */
export function GrantFields({
  component,
  onChange,
}: {
  component: Component;
  onChange(next: Component, merge: string): void;
}): ReactNode {
  const sandbox = useSandbox()?.value;
  const written = extensionOf(component).grants;
  const grants = isObject(written) ? written : {};

  function grant(name: string, value: Json | undefined): void {
    const next = setAt(grants, [name], value || undefined);
    onChange(withExtension(component, { grants: Object.keys(next).length ? next : undefined }), name);
  }

  return (
    <>
      <p className="flex gap-2 text-muted text-sm">
        <ShieldCheck className="mt-0.5" />
        <span>
          The code sees its work folder, and what you grant here.{" "}
          {sandbox && `Python on this machine runs in: ${sandbox.name}. `}
          <Link href="/library" prefetch={false} className="text-accent-ink underline">
            What that does not stop
          </Link>
        </span>
      </p>
      {FIELDS.map((field) => (
        <ValueField
          key={field.name}
          field={field}
          value={grants[field.name]}
          onChange={(value) => grant(field.name, value)}
          problems={null}
          isInvalid={false}
        />
      ))}
    </>
  );
}
