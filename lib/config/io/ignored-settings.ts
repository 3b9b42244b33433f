import { getAt, isObject, type Json } from "@/lib/base/json";
import type { Component } from "../component";
import { holdersIn } from "../envelope/holders";
import type { Kind } from "../kind";

export interface IgnoredSetting {
  name: string;
  /** The place within the component, if it is not on the envelope. */
  within: string | undefined;
  consequence: string;
}

function isSet(value: Json | undefined): value is Json {
  if (Array.isArray(value)) return value.length > 0;
  return isObject(value) ? Object.values(value).some((own) => own !== null) : Boolean(value);
}

/** The settings of one component that change a run here, and that Python loads without a word and ignores. */
export function ignoredSettings(component: Component, kind: Kind, isOutermost: boolean): IgnoredSetting[] {
  return holdersIn(component, kind, isOutermost).flatMap(({ object, settings, title }) =>
    settings.flatMap(({ name, inPython }) => {
      const value = getAt(object, ["teamwright", name]);
      if (value === undefined) return [];
      const consequence = typeof inPython === "function" ? inPython(value) : isSet(value) && inPython;
      return consequence ? [{ name, within: title, consequence }] : [];
    }),
  );
}
