"use client";

import type { ReactNode } from "react";
import { Labelled } from "../../ui/form";
import { type EditorProps, editorFor, SwitchEditor } from "./editors";

/** A field that holds a plain value, with the editor that its schema calls for. */
export function ValueField({
  problems,
  isInvalid,
  ...props
}: Omit<EditorProps, "control"> & { problems: ReactNode; isInvalid: boolean }): ReactNode {
  const { field } = props;
  const Editor = editorFor(field);
  return (
    <Labelled
      label={field.title ?? field.name}
      help={field.description}
      problems={problems}
      isInvalid={isInvalid}
      inline={Editor === SwitchEditor}
    >
      {(control) => <Editor {...props} control={control} />}
    </Labelled>
  );
}
