import { TeamwrightError } from "@/lib/base/errors";
import { sameJson } from "@/lib/base/json";
import { type Component, classNameOf, TYPE_NOUNS } from "@/lib/config/component";
import {
  type Consent,
  consentItemId,
  consentItemsOf,
  endpointConsent,
  extendConsent,
  ownConsentItems,
} from "@/lib/config/consent/consent";
import { assertReviewable } from "@/lib/config/consent/reviewable";
import { typeOf } from "@/lib/config/registry";
import { withKeysSeparated } from "@/lib/config/secrets/credentials";
import { allComponents } from "@/lib/config/walk";
import { possibleInstalls } from "@/lib/tools/python/packages";
import type { SecretStore } from "../settings/secret-store";
import type { Grant } from "./team-consent";

export interface Admitted {
  /** With references in place of its keys. */
  component: Component;
  /** The ids of the consent items that it gets without review. */
  granted: string[];
  keyCount: number;
  /** For each part whose keys have moved: the ids of its consent items, before and after. */
  renamed: { before: string[]; after: string[] }[];
}

export function assertTeamOrAgent(component: Component): void {
  const type = typeOf(component);
  if (!type || type === "team" || type === "agent") return;
  throw new TeamwrightError(
    "invalid_file",
    `${classNameOf(component.provider)} is ${TYPE_NOUNS[type]}; import a team or an agent.`,
  );
}

/** A key that came in the document may go where the document sends it: it is not one of the user's secrets. */
export async function admit(document: Component, grant: Grant, secrets: SecretStore): Promise<Admitted> {
  assertReviewable(document);
  const before = new Set(consentItemsOf(document).map(consentItemId));
  const { component, names } = await secrets.storeLiterals(withKeysSeparated(document));
  const consentItems = consentItemsOf(component);
  const ownKeys = consentItems
    .filter((consentItem) => "secret" in consentItem && names.includes(consentItem.secret))
    .map(consentItemId)
    .filter((id) => !before.has(id));
  const granted =
    grant === "everything"
      ? [...consentItems, ...(await possibleInstalls(component))].map(consentItemId)
      : [...ownKeys, ...(grant === "endpoints" ? endpointConsent(component) : [])];
  return {
    component,
    granted,
    keyCount: names.length,
    renamed: names.length ? renamedConsentItems(document, component) : [],
  };
}

function renamedConsentItems(written: Component, encrypted: Component): Admitted["renamed"] {
  const idsOf = (root: Component): string[][] =>
    allComponents(root).map(({ component }) => ownConsentItems(component).map(consentItemId));
  const after = idsOf(encrypted);
  return idsOf(written)
    .map((before, index) => ({ before, after: after[index] ?? [] }))
    .filter((ids) => ids.before.length > 0 && !sameJson(ids.before, ids.after));
}

/** A command that was allowed with its key written out stays allowed when a reference takes the key's place. */
export function consentAfter(kept: Consent, { granted, renamed }: Admitted): Consent {
  const carried = renamed.filter(({ before }) => Array.isArray(kept) && before.every((id) => kept.includes(id)));
  return extendConsent(kept, [...granted, ...carried.flatMap(({ after }) => after)]);
}
