"use client";

import { ToggleGroup } from "radix-ui";
import type { ReactNode } from "react";

interface SegmentsProps<Option extends string> {
  label: string;
  options: readonly Option[];
  value: Option;
  onChange(value: NoInfer<Option>): void;
  /** What an option shows, if not itself. */
  children?(option: Option): ReactNode;
}

export function Segments<Option extends string>({
  label,
  options,
  value,
  onChange,
  children,
}: SegmentsProps<Option>): ReactNode {
  return (
    <ToggleGroup.Root
      type="single"
      aria-label={label}
      value={value}
      onValueChange={(next) => next && onChange(next as Option)}
      className="inline-flex rounded-lg border bg-sunken p-0.5"
    >
      {options.map((option) => (
        <ToggleGroup.Item
          key={option}
          value={option}
          className="h-6 grow whitespace-nowrap rounded-md px-2 font-medium text-muted transition hover:text-ink data-[state=on]:bg-raised data-[state=on]:text-ink data-[state=on]:shadow-card data-[state=on]:ring-1 data-[state=on]:ring-line"
        >
          {children ? children(option) : option}
        </ToggleGroup.Item>
      ))}
    </ToggleGroup.Root>
  );
}
