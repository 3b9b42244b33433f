"use client";

import { type ReactNode, useState } from "react";
import { type Failure, messageOf, type Outcome } from "@/lib/base/errors";
import { type Component, isComponent } from "@/lib/config/component";
import { unlinked } from "@/lib/config/library-link";
import { formatJson } from "@/lib/config/parse/numbers";
import { parseDocument } from "@/lib/config/parse/parse-document";
import type { LibraryPart } from "../api/answers";
import { call } from "../api/call";
import { useEditBase } from "../api/use-edit-base";
import { refreshLibrary } from "../parts/use-library";
import { CodeEditor } from "../ui/code-editor/code-editor";
import { FormDialog } from "../ui/dialog";
import { Input, Labelled } from "../ui/form";

function parsePart(text: string): Outcome<Component> {
  try {
    const value = parseDocument(text, "The JSON");
    if (isComponent(value)) return { value };
    return {
      error: { code: "invalid_file", message: 'A part is an object with a "provider" and a "config"; add them.' },
    };
  } catch (error) {
    return { error: { code: "invalid_file", message: messageOf(error) } };
  }
}

/** Every setting of a saved part, as JSON. */
export function PartDialog({ part, onClose }: { part: LibraryPart; onClose(): void }): ReactNode {
  const [name, setName] = useState(part.name);
  const [opened] = useState(() => formatJson(unlinked(part.component)));
  const [text, setText] = useState(opened);
  const { base: digest, action, noteFailure } = useEditBase(part.digest);

  async function save(): Promise<Failure | undefined> {
    const parsed = parsePart(text);
    if (parsed.error) return parsed.error;
    const { error } = await call("savePart", { id: part.id, name, component: parsed.value, digest });
    noteFailure(error);
    if (error) return error;
    void refreshLibrary();
    return undefined;
  }

  const reach =
    part.type === "model"
      ? "Every team that links to it changes from its next run. After a change of address, an imported team refuses API calls until you allow it in a chat."
      : "Teams that have a copy keep theirs.";
  return (
    <FormDialog
      title={`Edit ${part.name}`}
      description={`${reach} A key written here moves to the secret store.`}
      isWide
      // A paste or a deletion in the editor is no `input` event, so the form does not notice it.
      isUnsaved={text !== opened}
      action={action}
      onSubmit={save}
      onClose={onClose}
    >
      <Labelled label="Name">
        {(control) => (
          <Input {...control} required maxLength={200} value={name} onChange={({ target }) => setName(target.value)} />
        )}
      </Labelled>
      <CodeEditor label="The part's JSON" language="json" value={text} onChange={setText} />
    </FormDialog>
  );
}
