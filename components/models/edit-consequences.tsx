import type { ReactNode } from "react";
import type { Component } from "@/lib/config/component";
import { type Connection, connectionOf, isSameServer } from "@/lib/config/connections/connection";
import { settingsLostBy } from "@/lib/config/connections/lost-settings";
import { Callout } from "../ui/callout";
import { formatList } from "../ui/format";

/** What saving this connection would do that the form does not show. */
export function EditConsequences({ model, connection }: { model: Component; connection: Connection }): ReactNode {
  const before = connectionOf(model);
  const lost = settingsLostBy(connection, model);
  const isMoved = before && connection.baseUrl.trim() !== "" && !isSameServer(before, connection);
  if (!lost.length && !isMoved) return null;
  return (
    <Callout tone="warning">
      {lost.length > 0 && <p>Saving drops what does not carry over: {formatList(lost)}.</p>}
      {isMoved && (
        <p>
          An imported team must be allowed to use the new address, and refuses API calls until then. To allow it, send
          the team a message in the studio.
        </p>
      )}
    </Callout>
  );
}
