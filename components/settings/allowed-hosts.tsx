"use client";

import { Globe, X } from "lucide-react";
import { useRouter } from "next/navigation";
import type { ReactNode } from "react";
import type { ItemOf } from "@/lib/api/types";
import { call, reported } from "../api/call";
import { IconButton } from "../ui/button";
import { Input } from "../ui/form";
import { AddForm, Row, Section } from "../ui/section";

export function AllowedHosts({ hosts }: { hosts: ItemOf<"listAllowedHosts">[] }): ReactNode {
  const router = useRouter();
  return (
    <Section
      title="Allowed hosts"
      help="An address that a model chooses must be public. Hosts on this machine or your own network are refused unless they are listed here."
    >
      {hosts.map(({ host, source }) => (
        <Row
          key={host}
          icon={<Globe />}
          name={host}
          note={source === "environment" ? "From TEAMWRIGHT_ALLOW_HOSTS" : undefined}
        >
          {source === "studio" && (
            <IconButton
              label={`Remove ${host}`}
              onClick={() =>
                reported(call("removeAllowedHost", { host })).then(({ error }) => error || router.refresh())
              }
            >
              <X />
            </IconButton>
          )}
        </Row>
      ))}
      <AddForm action="Allow host" onAdd={(field) => call("allowHost", { host: field("host") })}>
        <Input name="host" required aria-label="Host" placeholder="wiki.internal or localhost:3000" />
      </AddForm>
    </Section>
  );
}
