// The settings that change a run here, and that Python loads without a word and ignores.
import { getAt, isObject, type Json, type Path } from "@/lib/base/json";
import type { Component } from "../component";
import { holdersIn } from "../envelope/holders";
import type { EnvelopeSetting } from "../envelope/settings";
import { findKind } from "../registry";
import { allComponents } from "../walk";
import { agentAt, describePart, type Finding } from "./export-warnings";

function isSet(value: Json): boolean {
  if (Array.isArray(value)) return value.length > 0;
  return isObject(value) ? Object.values(value).some((own) => own !== null) : Boolean(value);
}

function consequenceOf({ inPython, inPythonFor }: EnvelopeSetting, value: Json | undefined): string | undefined {
  if (value === undefined || !isSet(value)) return undefined;
  return inPythonFor ? inPythonFor(value) : inPython;
}

function ignoredIn(component: Component, path: Path): string[] {
  const kind = findKind(component.provider);
  return (kind ? holdersIn(component, kind, !path.length) : []).flatMap(({ object, settings, title }) =>
    settings.flatMap((setting) => {
      const consequence = consequenceOf(setting, getAt(object, ["teamwright", setting.name]));
      if (!consequence) return [];
      const place = `${title ? `${title} in ` : ""}the ${describePart(component)}`;
      return `Python ignores “${setting.name}” on ${place}: ${consequence}.`;
    }),
  );
}

/** It reads the exported document, so that no warning repeats a key. */
export function ignoredSettings(exported: Component): Finding[] {
  return allComponents(exported).flatMap(({ component, path }) =>
    ignoredIn(component, path).map((text) => ({
      text,
      subject: path.length ? agentAt(exported, path.slice(0, -1)) : undefined,
    })),
  );
}
