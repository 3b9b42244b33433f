import { type Component, classNameOf, TYPE_NOUNS } from "@/lib/config/component";
import { withKeysSeparated } from "@/lib/config/credentials";
import { TeamwrightError } from "@/lib/config/errors";
import { sameJson } from "@/lib/config/json";
import { type Consent, endpointConsent, extendConsent, permitId, permitsOf } from "@/lib/config/permits";
import { typeOf } from "@/lib/config/registry";
import { allComponents } from "@/lib/config/walk";
import { possibleInstalls } from "@/lib/tools/python/packages";
import type { SecretStore } from "./secret-store";
import type { Grant } from "./team-consent";

export interface Admitted {
  /** With references in place of its keys. */
  component: Component;
  /** The ids of the permits that it gets without review. */
  granted: string[];
  keyCount: number;
  /** For each part whose keys have moved: the ids of its permits, before and after. */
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
  const before = new Set(permitsOf(document).map(permitId));
  const { component, names } = await secrets.sealLiterals(withKeysSeparated(document));
  const permits = permitsOf(component);
  const ownKeys = permits
    .filter((permit) => "secret" in permit && names.includes(permit.secret))
    .map(permitId)
    .filter((id) => !before.has(id));
  const granted =
    grant === "everything"
      ? [...permits, ...possibleInstalls(component)].map(permitId)
      : [...ownKeys, ...(grant === "endpoints" ? endpointConsent(component) : [])];
  return {
    component,
    granted,
    keyCount: names.length,
    renamed: names.length ? renamedPermits(document, component) : [],
  };
}

function renamedPermits(written: Component, sealed: Component): Admitted["renamed"] {
  const idsOf = (root: Component): string[][] =>
    allComponents(root).map(({ component }) => permitsOf(component).map(permitId));
  const after = idsOf(sealed);
  return idsOf(written)
    .map((before, index) => ({ before, after: after[index] ?? [] }))
    .filter((ids) => ids.before.length > 0 && !sameJson(ids.before, ids.after));
}

/** A command that was allowed with its key written out stays allowed when a reference takes the key's place. */
export function consentAfter(kept: Consent, { granted, renamed }: Admitted): Consent {
  const carried = renamed.filter(({ before }) => Array.isArray(kept) && before.every((id) => kept.includes(id)));
  return extendConsent(kept, [...granted, ...carried.flatMap(({ after }) => after)]);
}
