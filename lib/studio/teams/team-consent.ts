// How a team's consent changes when its document does.
import { type Caller, requirePermission } from "@/lib/auth/caller";
import type { Component } from "@/lib/config/component";
import { allows, type Consent, consentItemId, consentItemsOf } from "@/lib/config/consent/consent";
import { foreignConsentItems } from "@/lib/config/consent/foreign";

/**
 * What a write allows. `nothing` adds no consent, but a team that the user built still may do anything. With `review`, even such
 * a team is reviewed for what the write adds. The others allow the team's endpoints, or everything that it does now.
 */
export type Grant = "review" | "nothing" | "endpoints" | "everything";

/** What an edit in the pages allows. */
export function grantForEdit(caller: Caller): Grant {
  return caller.permissions.includes("consent.give") ? "nothing" : "review";
}

/** What a program's write allows. `trust` is its consent to more than the endpoints. */
export function grantFor(caller: Caller, trust: boolean | undefined): Grant {
  if (trust) requirePermission(caller, "consent.give");
  if (!caller.permissions.includes("consent.give")) return "review";
  return trust ? "everything" : "endpoints";
}

interface Consented {
  component: Component | undefined;
  consent: Consent;
}

function itemised({ component, consent }: Consented): string[] {
  const given = (component ? consentItemsOf(component) : [])
    .filter((consentItem) => allows(consent, consentItem))
    .map(consentItemId);
  return [...given, ...(Array.isArray(consent) ? consent.filter((id) => id !== "all") : [])];
}

/**
 * A team that the user built may do anything. That ends when a program replaces it, and consent then covers only what
 * it did before. It also ends when a part from a gallery would do something, and then only the rest stays allowed.
 */
export function keptConsent(before: Consented, after: Component, grant: Grant): Consent {
  const { consent } = before;
  if (grant === "endpoints" || grant === "review") return itemised(before);
  const foreign = new Set([consent].flat().includes("all") ? foreignConsentItems(after).map(consentItemId) : []);
  if (!foreign.size) return consent;
  const own = itemised({ component: after, consent }).filter((id) => !foreign.has(id));
  return [...new Set([...itemised(before), ...own])];
}
