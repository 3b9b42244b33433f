"use client";

import { type FormEvent, type ReactNode, useState, useTransition } from "react";
import { savePart } from "@/app/actions/library";
import { type Component, isComponent } from "@/lib/config/component";
import { messageOf, type Outcome } from "@/lib/config/errors";
import { formatJson } from "@/lib/config/files/numbers";
import { readDocument } from "@/lib/config/files/read-document";
import { unlinked } from "@/lib/config/library-link";
import type { LibraryPart } from "@/lib/studio/views/library";
import { Button } from "../ui/button";
import { outcomeOf } from "../ui/call-server";
import { Callout } from "../ui/callout";
import { CodeEditor } from "../ui/code-editor";
import { Dialog, DialogActions } from "../ui/dialog";
import { Input, Labelled } from "../ui/form";

function parsePart(text: string): Outcome<Component> {
  try {
    const { value } = readDocument(new TextEncoder().encode(text), "The JSON");
    if (isComponent(value)) return { value };
    return {
      error: { code: "invalid_file", message: 'A part is an object with a "provider" and a "config"; add them.' },
    };
  } catch (error) {
    return { error: { code: "invalid_file", message: messageOf(error) } };
  }
}

/** Every setting of a saved part, as JSON. */
export function PartDialog({
  part,
  onSaved,
  onClose,
}: {
  part: LibraryPart;
  onSaved(): void;
  onClose(): void;
}): ReactNode {
  const [name, setName] = useState(part.name);
  const [text, setText] = useState(() => formatJson(unlinked(part.component)));
  const [problem, setProblem] = useState<string>();
  const [isBusy, startWork] = useTransition();

  function submit(event: FormEvent): void {
    event.preventDefault();
    startWork(async () => {
      const parsed = parsePart(text);
      const { error } = parsed.error
        ? parsed
        : await outcomeOf(savePart({ id: part.id, name, json: JSON.stringify(parsed.value) }));
      if (error) return setProblem(error.message);
      onSaved();
      onClose();
    });
  }

  const reach =
    part.type === "model"
      ? "Every team that links to it changes from its next run."
      : "Teams that have a copy keep theirs.";
  return (
    <Dialog
      title={`Edit ${part.name}`}
      description={`${reach} A key written here moves to the secret store.`}
      isWide
      onClose={onClose}
    >
      <form onSubmit={submit} className="grid grid-cols-1 gap-3">
        <Labelled label="Name">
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
        <CodeEditor label="The part's JSON" language="json" value={text} onChange={setText} />
        {problem && <Callout tone="error">{problem}</Callout>}
        <DialogActions>
          <Button onClick={onClose}>Cancel</Button>
          <Button type="submit" variant="primary" disabled={isBusy}>
            Save
          </Button>
        </DialogActions>
      </form>
    </Dialog>
  );
}
