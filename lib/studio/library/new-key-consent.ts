import type { Component } from "@/lib/config/component";
import { allows, type Consent, consentItemId, consentItemsOf, isImplied } from "@/lib/config/consent/consent";
import { foreignConsentItems } from "@/lib/config/consent/foreign";

/**
 * A team that was allowed to use a Library model may send the key that the user gives it to the same server. Gives the
 * ids of the consent items that this adds. A new address, and a model that someone else wrote, are still reviewed.
 */
export function consentForNewKey(consent: Consent, before: Component, after: Component): string[] {
  const had = consentItemsOf(before);
  if (foreignConsentItems(after).length || !had.every((item) => isImplied(item) || allows(consent, item))) return [];
  const origins = had.flatMap((item) => (item.action === "contact" ? item.origin : []));
  return consentItemsOf(after)
    .filter((item) => item.action === "send_secret" && !item.implied && origins.includes(item.origin))
    .filter((item) => !allows(consent, item))
    .map(consentItemId);
}
