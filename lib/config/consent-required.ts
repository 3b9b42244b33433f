import { TeamwrightError } from "./errors";
import { describePermit, type Permit } from "./permits";

/** `remedy` is how a program gives the consent. */
export function consentRequired(permits: Permit[], remedy: string): TeamwrightError {
  const list = permits.map(describePermit).join(", and ");
  return new TeamwrightError("consent_required", `This team would ${list}; allow that in the studio, or ${remedy}.`);
}
