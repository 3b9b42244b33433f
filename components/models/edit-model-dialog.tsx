"use client";

import { type ReactNode, useState } from "react";
import type { Failure } from "@/lib/base/errors";
import { type Connection, connectionOf, nameOfConnection } from "@/lib/config/connections/connection";
import { withBaseAddress } from "@/lib/config/connections/pasted-address";
import type { LibraryPart } from "../api/answers";
import { call } from "../api/call";
import { useEditBase } from "../api/use-edit-base";
import { refreshLibrary } from "../parts/use-library";
import { Dialog } from "../ui/dialog";
import { Input, Labelled } from "../ui/form";
import { ConnectionForm } from "./connection-form";
import { EditConsequences } from "./edit-consequences";
import { connectionFor } from "./provider-choice";

interface EditModelProps {
  model: LibraryPart;
  onSaved?(model: LibraryPart): void;
  onClose(): void;
}

export function EditModelDialog({ model, onSaved, onClose }: EditModelProps): ReactNode {
  const before = connectionOf(model.component) ?? connectionFor("OpenAI");
  const [connection, setConnection] = useState<Connection>({ ...before, basedOn: model.id });
  // A name that nobody chose goes on describing the model.
  const [name, setName] = useState(model.name === nameOfConnection(before) ? "" : model.name);
  const { base: digest, action, noteFailure } = useEditBase(model.digest);

  async function save(): Promise<Failure | undefined> {
    const { value, error } = await call("editModel", {
      id: model.id,
      name: name.trim() || nameOfConnection(withBaseAddress(connection)),
      connection,
      digest,
    });
    noteFailure(error);
    if (error) return error;
    onSaved?.(value);
    onClose();
    void refreshLibrary();
    return undefined;
  }

  return (
    <Dialog
      title={`Edit ${model.name}`}
      description="Every team that links to it changes from its next run."
      isWide
      onClose={onClose}
    >
      <ConnectionForm
        connection={connection}
        base={model}
        notice={<EditConsequences model={model.component} connection={connection} />}
        action={action}
        // An ability that the form shows as automatic is cleared.
        onChange={(changed) =>
          setConnection({
            ...changed,
            contextWindow: changed.contextWindow ?? null,
            seesImages: changed.seesImages ?? null,
            basedOn: model.id,
          })
        }
        onSubmit={save}
        onCancel={onClose}
      >
        <Labelled label="Shown as">
          {(control) => (
            <Input
              {...control}
              maxLength={200}
              value={name}
              placeholder={nameOfConnection(connection)}
              onChange={({ target }) => setName(target.value)}
            />
          )}
        </Labelled>
      </ConnectionForm>
    </Dialog>
  );
}
