"use client";

import { KeyRound, Trash2 } from "lucide-react";
import { useRouter } from "next/navigation";
import { type ReactNode, useState } from "react";
import type { AnswerOf, ItemOf } from "@/lib/api/types";
import type { Failure, Outcome } from "@/lib/base/errors";
import { referenceTo } from "@/lib/config/secrets/credentials";
import { call, reported } from "../api/call";
import { Button, IconButton } from "../ui/button";
import { ConfirmDialog } from "../ui/dialog";
import { Input } from "../ui/form";
import { formatCount } from "../ui/format";
import { AddForm, Section } from "../ui/section";
import { consequenceOfDeleting, describeUses } from "./secret-uses";

type Secret = ItemOf<"listSecrets">;

const WARNINGS = {
  ready: undefined,
  shadowed: "The environment has this name too, and comes first",
  locked: "Stored with another secret key; save it again",
};

function AddSecret(): ReactNode {
  /** The user has been told that the name in the form has a value. */
  const [isTaken, setIsTaken] = useState(false);

  async function save(field: (name: string) => string): Promise<Outcome<unknown>> {
    const outcome = await call("setSecret", { name: field("name"), value: field("value"), replace: isTaken });
    if (!outcome.error) setIsTaken(false);
    else if (outcome.error.code === "conflict") setIsTaken(true);
    return outcome;
  }

  return (
    <AddForm action={isTaken ? "Replace it" : "Save secret"} onAdd={save}>
      <Input name="name" required aria-label="Name" placeholder="OPENAI_API_KEY" onChange={() => setIsTaken(false)} />
      <Input name="value" required aria-label="Value" placeholder="Value" type="password" />
    </AddForm>
  );
}

export function Secrets({ listing: { items, unusedCount } }: { listing: AnswerOf<"listSecrets"> }): ReactNode {
  const router = useRouter();
  const [toDelete, setToDelete] = useState<Secret | "unused">();
  const close = (): void => setToDelete(undefined);

  /** Another tab may have put it to use since this page was drawn. */
  async function askToDelete(secret: Secret): Promise<void> {
    const { value } = await reported(call("listSecrets", {}));
    if (value) setToDelete(value.items.find(({ name }) => name === secret.name) ?? { ...secret, uses: [] });
  }

  async function finish(deleting: Promise<Outcome<unknown>>): Promise<Failure | undefined> {
    const { error } = await deleting;
    if (error) return error;
    close();
    router.refresh();
  }

  return (
    <Section
      title="Secrets"
      help={`Stored encrypted and never shown again. Write ${referenceTo("NAME")} in a key or a header to use one. To change one, save its name again.`}
    >
      {items.map((secret) => (
        <div key={secret.name} className="flex items-center gap-2.5 py-2 pr-2 pl-4">
          <KeyRound className="text-muted" />
          <div className="min-w-0 grow text-sm wrap-anywhere">
            <p className="font-mono">{secret.name}</p>
            <p className="text-muted">{describeUses(secret.uses)}</p>
            <p className="text-warning">{WARNINGS[secret.state]}</p>
          </div>
          <IconButton label={`Delete ${secret.name}`} onClick={() => askToDelete(secret)}>
            <Trash2 />
          </IconButton>
        </div>
      ))}
      {unusedCount > 0 && (
        <div className="flex items-center gap-2.5 py-2 pr-2 pl-4">
          <p className="min-w-0 grow text-muted text-sm">
            {formatCount(unusedCount, "old key")} that nothing uses will go within a week. Until then, Undo still works.
          </p>
          <Button variant="ghost" onClick={() => setToDelete("unused")}>
            Clear now
          </Button>
        </div>
      )}
      <AddSecret />
      {toDelete === "unused" ? (
        <ConfirmDialog
          title="Delete the old keys?"
          description="No team, version or run uses them. An undo or an exported file that names one will need its key again."
          onConfirm={() => finish(call("deleteUnusedSecrets", {}))}
          onClose={close}
        />
      ) : (
        toDelete && (
          <ConfirmDialog
            title={`Delete ${toDelete.name}?`}
            description={consequenceOfDeleting(toDelete.uses)}
            onConfirm={() => finish(call("deleteSecret", { name: toDelete.name }))}
            onClose={close}
          />
        )
      )}
    </Section>
  );
}
