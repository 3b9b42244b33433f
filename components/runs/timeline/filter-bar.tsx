"use client";

import { Check, ChevronDown, Search } from "lucide-react";
import { DropdownMenu } from "radix-ui";
import type { ReactNode } from "react";
import { speakerName } from "../../parts/speaker-name";
import { Button } from "../../ui/button";
import { Input } from "../../ui/form";
import { Menu } from "../../ui/menu";
import type { StepFilter } from "./step-filter";
import { useTraces } from "./use-traces";

interface ChoicesProps<Option> {
  label: string;
  options: Option[];
  chosen: Option[];
  onChange(chosen: Option[]): void;
}

function Choices<Option extends string>({ label, options, chosen, onChange }: ChoicesProps<Option>): ReactNode {
  const trigger = (
    <Button className={chosen.length ? "border-accent-ink/40 bg-accent-soft! text-accent-ink" : undefined}>
      {chosen.length ? `${label} · ${chosen.length}` : label} <ChevronDown className="text-muted" />
    </Button>
  );
  return (
    <Menu trigger={trigger}>
      {[...new Set(options)].map((option) => (
        <DropdownMenu.CheckboxItem
          key={option}
          checked={chosen.includes(option)}
          onCheckedChange={(isOn) => onChange(isOn ? [...chosen, option] : chosen.filter((other) => other !== option))}
          onSelect={(event) => event.preventDefault()}
          className="group flex cursor-pointer items-center gap-2 rounded-md px-2 py-1 outline-none data-highlighted:bg-hover"
        >
          <Check className="invisible text-accent-ink group-data-[state=checked]:visible" />
          <span className="truncate">{speakerName(option)}</span>
        </DropdownMenu.CheckboxItem>
      ))}
    </Menu>
  );
}

interface FilterBarProps {
  filter: StepFilter;
  onChange(filter: StepFilter): void;
  onClose(): void;
}

/** It offers the kinds and agents that occur in the session. */
export function FilterBar({ filter, onChange, onClose }: FilterBarProps): ReactNode {
  const steps = useTraces().flatMap((trace) => trace.steps);
  return (
    <search className="flex shrink-0 gap-1.5 px-4 pb-2.5">
      <div className="relative min-w-0 grow">
        <Search className="pointer-events-none absolute top-1.75 left-2 text-muted" />
        <Input
          autoFocus
          aria-label="Search the steps"
          placeholder="Search"
          className="h-7! pl-7"
          value={filter.text}
          onChange={(event) => onChange({ ...filter, text: event.target.value })}
          onKeyDown={(event) => event.key === "Escape" && onClose()}
        />
      </div>
      <Choices
        label="Kind"
        options={steps.map(({ kind }) => kind)}
        chosen={filter.kinds}
        onChange={(kinds) => onChange({ ...filter, kinds })}
      />
      <Choices
        label="Agent"
        options={steps.flatMap(({ agent }) => agent ?? [])}
        chosen={filter.agents}
        onChange={(agents) => onChange({ ...filter, agents })}
      />
    </search>
  );
}
