"use client";

import { Plug } from "lucide-react";
import { useRouter } from "next/navigation";
import type { ReactNode } from "react";
import type { SignInSummary } from "@/lib/config/connections/mcp-sign-in";
import { Row, Section } from "../ui/section";
import { SignOutButton } from "./sign-out-button";

export function SignIns({ signIns }: { signIns: SignInSummary[] }): ReactNode {
  const router = useRouter();
  const kept = signIns.filter(({ isSignedIn }) => isSignedIn);
  if (!kept.length) return null;
  return (
    <Section title="Sign-ins" help="Each MCP server's tokens are stored encrypted, and go only to that server.">
      {kept.map(({ id, address }) => (
        <Row key={id} icon={<Plug />} name={address}>
          <SignOutButton id={id} onDone={() => router.refresh()} />
        </Row>
      ))}
    </Section>
  );
}
