import { TeamwrightError } from "@/lib/base/errors";
import type { ConsentItem } from "../consent-item";
import { describeConsentItem } from "./consent";

/** `remedy` is how a program gives the consent. */
export function consentRequired(consentItems: ConsentItem[], remedy: string): TeamwrightError {
  const list = consentItems.map(describeConsentItem).join(", and ");
  return new TeamwrightError("consent_required", `This team would ${list}; allow that in the studio, or ${remedy}.`);
}
