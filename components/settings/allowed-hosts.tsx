"use client";

import { Globe, X } from "lucide-react";
import { useRouter } from "next/navigation";
import type { ReactNode } from "react";
import { allowHost, forbidHost } from "@/app/actions/library";
import type { AllowedHost } from "@/lib/studio/views";
import { IconButton } from "../ui/button";
import { reported } from "../ui/call-server";
import { Input } from "../ui/form";
import { AddForm, Row, Section } from "../ui/section";

export function AllowedHosts({ hosts }: { hosts: AllowedHost[] }): ReactNode {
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
              onClick={() => reported(forbidHost(host)).then(() => router.refresh())}
            >
              <X />
            </IconButton>
          )}
        </Row>
      ))}
      <AddForm action="Allow host" onAdd={(field) => allowHost(field("host"))}>
        <Input name="host" required aria-label="Host" placeholder="wiki.internal or localhost:3000" />
      </AddForm>
    </Section>
  );
}
