"use client";

import type { ReactNode } from "react";
import { Input, Labelled } from "../ui/form";

interface NameFieldProps {
  label?: string;
  name: string;
  onChange(name: string): void;
}

export function NameField({ label = "Name", name, onChange }: NameFieldProps): ReactNode {
  return (
    <Labelled label={label}>
      {(control) => (
        <Input
          {...control}
          maxLength={200}
          placeholder="Such as Past tickets"
          value={name}
          onChange={({ target }) => onChange(target.value)}
        />
      )}
    </Labelled>
  );
}
