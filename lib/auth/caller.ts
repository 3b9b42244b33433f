import { TeamwrightError } from "@/lib/base/errors";
import { ALL_PERMISSIONS, PERMISSIONS, type Permission } from "./permissions";

export interface Caller {
  /** `owner`, or `key:` and the key's id. A run keeps it. */
  id: string;
  permissions: readonly Permission[];
}

/** Whoever has the access token, or runs the command. */
export const OWNER: Caller = { id: "owner", permissions: ALL_PERMISSIONS };

const OWNER_ONLY: Permission[] = ["keys.manage", "secrets.manage", "hosts.manage", "server-files.read"];
const OF_API_KEYS = ALL_PERMISSIONS.filter((permission) => !OWNER_ONLY.includes(permission));

export function apiKeyCaller(keyId: string): Caller {
  return { id: `key:${keyId}`, permissions: OF_API_KEYS };
}

/** Under `teamwright serve`, only the file and the flags decide what the team is and what it may do. */
export function withoutTeamChanges({ id, permissions }: Caller): Caller {
  return { id, permissions: permissions.filter((one) => one === "teams.read" || /^(sessions|runs)\./.test(one)) };
}

export function requirePermission(caller: Caller, permission: Permission): void {
  if (caller.permissions.includes(permission)) return;
  throw new TeamwrightError(
    "forbidden",
    `This caller may not ${PERMISSIONS[permission]}; do that in the studio, or ask its owner to.`,
  );
}
