// A step's arguments and bound ones are data: every run stores and shows them, so the secret store cannot hold them.
import type { Path } from "@/lib/base/json";
import { spendOnText } from "@/lib/base/step-limit";
import type { Component } from "../component";
import { embeddedKeys } from "../secrets/embedded-keys";
import { isSensitiveSetting } from "../secrets/key-names";
import { REMOVED } from "../secrets/key-spans";
import { referencesIn } from "../secrets/references";
import { filledTextsOf } from "../templating/places";

const REMEDY = "keep the key in a header, the address or the environment of the tool, where it is a secret.";

function faultOf(text: string, path: Path): string | undefined {
  const holdsKey = (value: string): boolean => embeddedKeys(value, path).length > 0;
  if (holdsKey(text)) return "This looks like a key, and the team and each run would show it";
  if (referencesIn(text).some(isSensitiveSetting))
    return "No secret is filled into an argument, so this is sent as it is";
  // The word is also an ordinary value, so it counts only where a key would.
  const isRemoved = text.includes(REMOVED) && holdsKey(text.replaceAll(REMOVED, "a1b2c3d4e5f6g7h8"));
  return isRemoved ? "An export took a key out of this" : undefined;
}

/** Warnings, with their paths from the component's envelope. */
export function argumentKeyProblems(component: Component, root: Component): [Path, string][] {
  return filledTextsOf(component, root).flatMap(({ path, text }): [Path, string][] => {
    const fault = path.includes("arguments") && faultOf(spendOnText(text), path);
    return fault ? [[path, `${fault}; ${REMEDY}`]] : [];
  });
}
