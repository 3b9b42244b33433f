"use client";

import { BookmarkPlus } from "lucide-react";
import { type FormEvent, type ReactNode, useState, useTransition } from "react";
import { toast } from "sonner";
import { savePart } from "@/app/actions/library";
import type { Component } from "@/lib/config/component";
import { linkOf } from "@/lib/config/library-link";
import { partNameOf } from "@/lib/config/part-name";
import { typeOf } from "@/lib/config/registry";
import { useConversation } from "../playground/store";
import { Button, IconButton } from "../ui/button";
import { outcomeOf } from "../ui/call-server";
import { Callout } from "../ui/callout";
import { Dialog, DialogActions } from "../ui/dialog";
import { Input, Labelled } from "../ui/form";
import { refreshLibrary, useLibrary } from "./use-library";

interface SaveProps {
  component: Component;
  /** A model that has been saved comes back with its link, to take the place of `component`. */
  onChange(linked: Component): void;
}

export function SaveDialog({ component, onChange, onClose }: SaveProps & { onClose(): void }): ReactNode {
  const teamId = useConversation((state) => state.teamId);
  const { parts } = useLibrary();
  const [name, setName] = useState(() => partNameOf(component));
  const [problem, setProblem] = useState<string>();
  const [isBusy, startWork] = useTransition();
  const type = typeOf(component);
  const namesake = parts.find((part) => part.type === type && part.name === name.trim());

  function submit(event: FormEvent): void {
    event.preventDefault();
    startWork(async () => {
      const part = { id: namesake?.id, teamId, name, json: JSON.stringify(component) };
      const { value, error } = await outcomeOf(savePart(part));
      if (error) return setProblem(error.message);
      onClose();
      toast.success(`Saved ${value.name} to the Library`);
      if (type === "model") onChange(value.component);
      await refreshLibrary();
    });
  }

  return (
    <Dialog
      title="Save to the Library"
      description={`It joins the palette of every team. ${type === "model" ? "Teams link to it, so one edit reaches them all." : "Each team that takes it gets a copy."}`}
      onClose={onClose}
    >
      <form onSubmit={submit} className="grid grid-cols-1 gap-3.5">
        <Labelled label="Name" help={namesake && "The Library has one of this name, which this will replace."}>
          {(control) => (
            <Input
              {...control}
              required
              maxLength={200}
              value={name}
              onChange={({ target }) => setName(target.value)}
            />
          )}
        </Labelled>
        {problem && <Callout tone="error">{problem}</Callout>}
        <DialogActions>
          <Button onClick={onClose}>Cancel</Button>
          <Button type="submit" variant="primary" disabled={isBusy}>
            {namesake ? "Replace" : "Save"}
          </Button>
        </DialogActions>
      </form>
    </Dialog>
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
