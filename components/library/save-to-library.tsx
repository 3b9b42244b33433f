"use client";

import { BookmarkPlus } from "lucide-react";
import { type ReactNode, useState } from "react";
import { toast } from "sonner";
import type { Failure } from "@/lib/base/errors";
import type { Component } from "@/lib/config/component";
import { linkOf } from "@/lib/config/library-link";
import { partNameOf } from "@/lib/config/part-name";
import { typeOf } from "@/lib/config/registry";
import { call } from "../api/call";
import { useConversation } from "../conversation/store";
import { refreshLibrary, useLibrary } from "../parts/use-library";
import { IconButton } from "../ui/button";
import { FormDialog } from "../ui/dialog";
import { Input, Labelled } from "../ui/form";

interface SaveProps {
  component: Component;
  /** A model that has been saved comes back with its link, to take the place of `component`. */
  onChange(linked: Component): void;
}

function SaveDialog({ component, onChange, onClose }: SaveProps & { onClose(): void }): ReactNode {
  const teamId = useConversation((state) => state.teamId);
  const { parts } = useLibrary();
  const [name, setName] = useState(() => partNameOf(component));
  const type = typeOf(component);
  const namesake = parts.find((part) => part.type === type && part.name === name.trim());

  async function save(): Promise<Failure | undefined> {
    const { value, error } = await call("savePart", { id: namesake?.id, teamId, name, component });
    if (error) return error;
    toast.success(`Saved ${value.name} to the Library`);
    if (type === "model") onChange(value.component);
    void refreshLibrary();
    return undefined;
  }

  return (
    <FormDialog
      title="Save to the Library"
      description={`It joins the palette of every team. ${type === "model" ? "Teams link to it, so one edit reaches them all." : "Each team that takes it gets a copy."}`}
      action={namesake ? "Replace" : "Save"}
      onSubmit={save}
      onClose={onClose}
    >
      <Labelled label="Name" help={namesake && "The Library has one of this name, which this will replace."}>
        {(control) => (
          <Input {...control} required maxLength={200} value={name} onChange={({ target }) => setName(target.value)} />
        )}
      </Labelled>
    </FormDialog>
  );
}

/** A button for the inspector's header. A model that is already the Library's has none. */
export function SaveToLibrary(props: SaveProps): ReactNode {
  const [isOpen, setIsOpen] = useState(false);
  if (linkOf(props.component)?.isEdited === false) return null;
  return (
    <>
      <IconButton label="Save to the Library" onClick={() => setIsOpen(true)}>
        <BookmarkPlus />
      </IconButton>
      {isOpen && <SaveDialog {...props} onClose={() => setIsOpen(false)} />}
    </>
  );
}
