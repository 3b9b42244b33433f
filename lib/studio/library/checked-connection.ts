import type { Connection } from "@/lib/config/connections/connection";
import { withBaseAddress } from "@/lib/config/connections/pasted-address";
import { assertSendableKey } from "@/lib/security/header-text";

/** A connection that is fit to keep. A key that no request could carry is refused now, and not at the next run. */
export function checkedConnection(typed: Connection): Connection {
  assertSendableKey(typed.apiKey, undefined);
  return withBaseAddress(typed);
}
