"use client";

import { KeyRound, Trash2 } from "lucide-react";
import { useRouter } from "next/navigation";
import { type ReactNode, useState } from "react";
import type { ItemOf } from "@/lib/api/types";
import { referenceTo } from "@/lib/config/secrets/credentials";
import { call, reported } from "../api/call";
import { IconButton } from "../ui/button";
import { ConfirmDialog } from "../ui/dialog";
import { Input } from "../ui/form";
import { AddForm, Row, Section } from "../ui/section";

const NOTES = {
  ready: undefined,
  shadowed: "The environment has this name too, and comes first",
  locked: "Stored with another secret key; save it again",
};

export function Secrets({ secrets }: { secrets: ItemOf<"listSecrets">[] }): ReactNode {
  const router = useRouter();
  const [nameToDelete, setNameToDelete] = useState<string>();

  async function remove(name: string): Promise<void> {
    await reported(call("deleteSecret", { name }));
    setNameToDelete(undefined);
    router.refresh();
  }

  return (
    <Section
      title="Secrets"
      help={`Stored encrypted and never shown again. Write ${referenceTo("NAME")} in a key or a header to use one. Saving a name again replaces its value.`}
    >
      {secrets.map(({ name, state }) => (
        <Row key={name} icon={<KeyRound />} name={name} note={NOTES[state]}>
          <IconButton label={`Delete ${name}`} onClick={() => setNameToDelete(name)}>
            <Trash2 />
          </IconButton>
        </Row>
      ))}
      <AddForm
        action="Save secret"
        onAdd={(field) => call("setSecret", { name: field("name"), value: field("value") })}
      >
        <Input name="name" required aria-label="Name" placeholder="OPENAI_API_KEY" />
        <Input name="value" required aria-label="Value" placeholder="Value" type="password" />
      </AddForm>
      {nameToDelete && (
        <ConfirmDialog
          title={`Delete ${nameToDelete}?`}
          description="Teams that use it cannot run until it has a value again."
          onConfirm={() => remove(nameToDelete)}
          onClose={() => setNameToDelete(undefined)}
        />
      )}
    </Section>
  );
}
