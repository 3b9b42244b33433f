import { z } from "zod";
import { memoizeByObject } from "@/lib/base/memoize";
import { settingsOf } from "../envelope/holders";
import type { EnvelopeSetting } from "../envelope/settings";
import type { Kind } from "../kind";
import { type FormField, formOf } from "./form";

/** The schema of a `teamwright` key that holds this one setting. */
export const schemaAround = memoizeByObject(({ name, schema }: EnvelopeSetting) => z.object({ [name]: schema }));

export function formOfSetting(setting: EnvelopeSetting): FormField[] {
  return formOf(schemaAround(setting));
}

/** The fields under the `teamwright` key of an envelope, or of an edge or a node of its graph. */
export function extensionFormOf(kind: Kind, isOutermost: boolean, on?: EnvelopeSetting["on"]): FormField[] {
  return settingsOf(kind, isOutermost, on).flatMap(formOfSetting);
}
