import { spendSteps, withStepLimit } from "@/lib/base/step-limit";
import type { Component } from "../component";
import { withoutLiteralKeys } from "../secrets/credentials";
import { consentItemsOf } from "./consent";

const STEPS_PER_ITEM = 300;

/**
 * Every save moves a team's keys, and every reading lists what it would do. Neither may fail for a stored team, so both
 * are tried within the limit before it is stored.
 */
export function assertReviewable(component: Component): void {
  withStepLimit("Finding the keys and addresses in this", () => {
    withoutLiteralKeys(component);
    spendSteps(STEPS_PER_ITEM * consentItemsOf(component).length);
  });
}
