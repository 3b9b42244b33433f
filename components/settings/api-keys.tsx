"use client";

import { KeyRound } from "lucide-react";
import { useRouter } from "next/navigation";
import { type ReactNode, useState } from "react";
import type { ItemOf, OutcomeOf } from "@/lib/api/types";
import type { Failure } from "@/lib/base/errors";
import { call } from "../api/call";
import { deleted } from "../api/deleted";
import { Button } from "../ui/button";
import { CodeBox } from "../ui/code-box";
import { ConfirmDialog, Dialog } from "../ui/dialog";
import { Input } from "../ui/form";
import { AddForm, Row, Section } from "../ui/section";

function noteOn({ ending, usedAt }: ItemOf<"listApiKeys">): string {
  return `Ends in ${ending} · ${usedAt ? `last used ${usedAt.slice(0, 10)}` : "never used"}`;
}

export function ApiKeys({ keys }: { keys: ItemOf<"listApiKeys">[] }): ReactNode {
  const router = useRouter();
  const [made, setMade] = useState<string>();
  const [keyToRevoke, setKeyToRevoke] = useState<ItemOf<"listApiKeys">>();

  async function create(name: string): Promise<OutcomeOf<"createApiKey">> {
    const outcome = await call("createApiKey", { name });
    setMade(outcome.value?.key);
    return outcome;
  }

  async function revoke({ id }: ItemOf<"listApiKeys">): Promise<Failure | undefined> {
    const failure = await deleted(call("revokeApiKey", { id }));
    if (failure) return failure;
    setKeyToRevoke(undefined);
    router.refresh();
  }

  return (
    <Section
      title="API keys"
      help="A program with a key can add, change and run any team. Give each program its own, so that you can revoke it."
    >
      {keys.map((key) => (
        <Row key={key.id} icon={<KeyRound />} name={key.name} note={noteOn(key)}>
          <Button variant="ghost" aria-label={`Revoke ${key.name}`} onClick={() => setKeyToRevoke(key)}>
            Revoke
          </Button>
        </Row>
      ))}
      <AddForm action="Make a key" onAdd={(field) => create(field("name"))}>
        <Input name="name" required maxLength={200} aria-label="What it is for" placeholder="What it is for" />
      </AddForm>
      {made && (
        <Dialog
          title="Your new key"
          description="Copy it now. It is not shown again."
          onClose={() => setMade(undefined)}
        >
          <CodeBox label="Copy the key" code={made} />
        </Dialog>
      )}
      {keyToRevoke && (
        <ConfirmDialog
          title={`Revoke ${keyToRevoke.name}?`}
          description="Programs that use this key are refused from now on."
          onClose={() => setKeyToRevoke(undefined)}
          action="Revoke"
          onConfirm={() => revoke(keyToRevoke)}
        />
      )}
    </Section>
  );
}
