"use client";

import { Cpu, Plus } from "lucide-react";
import { useRouter } from "next/navigation";
import { type ReactNode, useState } from "react";
import type { Failure } from "@/lib/base/errors";
import type { Connection } from "@/lib/config/connections/connection";
import type { LibraryPart, PartUser } from "../api/answers";
import { call } from "../api/call";
import { ConnectDialog } from "../models/connect-dialog";
import { Button } from "../ui/button";
import { EmptyState } from "../ui/empty-state";
import { Section } from "../ui/section";
import { SavedPart } from "./saved-part";

export function Models({ models }: { models: { part: LibraryPart; users: PartUser[] }[] }): ReactNode {
  const router = useRouter();
  const [isConnecting, setIsConnecting] = useState(false);

  async function connect(connection: Connection): Promise<Failure | undefined> {
    const { error } = await call("addModel", connection);
    if (error) return error;
    setIsConnecting(false);
    router.refresh();
    return undefined;
  }

  return (
    <Section
      title="Models"
      help="Teams link to these, so one edit reaches them all. A new agent gets the one last used, which is listed first."
      actions={
        <Button variant="primary" onClick={() => setIsConnecting(true)}>
          <Plus /> Connect a model
        </Button>
      }
    >
      {models.map(({ part, users }) => (
        <SavedPart key={part.id} part={part} users={users} />
      ))}
      {!models.length && (
        <EmptyState
          icon={<Cpu />}
          title="No models yet"
          text="Connect OpenAI, Azure, Anthropic, Gemini, Ollama, LM Studio, OpenRouter or any compatible server."
        />
      )}
      {isConnecting && (
        <ConnectDialog
          team={undefined}
          description="It is kept in the Library, for every team to use."
          action="Connect"
          onConnect={connect}
          onClose={() => setIsConnecting(false)}
        />
      )}
    </Section>
  );
}
