"use client";

import { type ReactNode, useMemo } from "react";
import type { Component } from "@/lib/config/component";
import { stubbedTools } from "@/lib/config/side-effects";
import { Labelled, Switch } from "../ui/form";

const MOST_NAMED = 6;

interface ProtectionSwitchProps {
  names: string[];
  isOn: boolean;
  onChange(isOn: boolean): void;
}

/** The names of the tools that protection would keep these teams from calling. */
export function useStubbedNames(first: Component | undefined, second?: Component): string[] {
  return useMemo(
    () => [...new Set([first, second].flatMap((team) => (team ? stubbedTools(team) : [])).map(({ name }) => name))],
    [first, second],
  );
}

export function ProtectionSwitch({ names, isOn, onChange }: ProtectionSwitchProps): ReactNode {
  if (!names.length) return null;
  const more = names.length - MOST_NAMED;
  const listed = `${names.slice(0, MOST_NAMED).join(", ")}${more > 0 ? ` and ${more} more` : ""}`;
  return (
    <Labelled
      inline
      label="Stub the tools that may act on the world"
      help={isOn ? `Not called: ${listed}.` : `Really called: ${listed}.`}
    >
      {(control) => <Switch {...control} checked={isOn} onCheckedChange={onChange} />}
    </Labelled>
  );
}
