import { type Failure, TeamwrightError } from "@/lib/base/errors";
import type { ConsentItem } from "../consent-item";
import { describeConsentItem } from "./consent";

/** A failure as a caller gets it. With the code `consent_required`, `review` lists what the user has not allowed. */
export interface Refusal extends Failure {
  review?: ConsentItem[];
}

export class ConsentRequiredError extends TeamwrightError {
  /** `remedy` is how a program gives the consent. */
  constructor(
    readonly review: ConsentItem[],
    remedy: string,
  ) {
    const list = review.map(describeConsentItem).join(", and ");
    super("consent_required", `This team would ${list}; allow that in the studio, or ${remedy}.`);
  }
}
