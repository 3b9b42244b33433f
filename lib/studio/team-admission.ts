import { type Component, classNameOf, TYPE_NOUNS } from "@/lib/config/component";
import { withKeysSeparated } from "@/lib/config/credentials";
import { TeamwrightError } from "@/lib/config/errors";
import { endpointConsent, permitId, permitsOf } from "@/lib/config/permits";
import { typeOf } from "@/lib/config/registry";
import { possibleInstalls } from "@/lib/tools/python/packages";
import type { SecretStore } from "./secret-store";
import type { Grant } from "./team-consent";

export interface Admitted {
  /** With references in place of its keys. */
  component: Component;
  /** The ids of the permits that it gets without review. */
  granted: string[];
  keyCount: number;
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
  return { component, granted, keyCount: names.length };
}
