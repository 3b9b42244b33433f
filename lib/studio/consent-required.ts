import { TeamwrightError } from "@/lib/config/errors";
import { describePermit, type Permit } from "@/lib/config/permits";

/** `remedy` is how a program gives the consent. */
export function consentRequired(permits: Permit[], remedy: string): TeamwrightError {
  const list = permits.map(describePermit).join(", and ");
  return new TeamwrightError("consent_required", `This team would ${list}; allow that in the studio, or ${remedy}.`);
}
