"use client";

import { type ReactNode, useRef, useState } from "react";
import { setAt, textOf } from "@/lib/base/json";
import { type Component, classNameOf } from "@/lib/config/component";
import { isNameTaken, renameParticipant } from "@/lib/config/edit/rename";
import { isError } from "@/lib/config/validate/diagnostics";
import { componentAt } from "@/lib/config/walk";
import { Input, Labelled } from "../../ui/form";
import { ProblemNotes } from "../problems";
import { fieldMark } from "../reveal";
import { useUnapplied } from "../saving/typed-text";
import { useBuilderStore } from "../store";
import type { FieldProps } from "./fields/props";

/**
 * Renames an agent or a team, and whatever names it. Each keystroke renames the document as it was before the first, so
 * a name that passes through another on its way, such as `user` in `user_proxy`, takes none of that one's mentions.
 */
export function NameField({ field, value, path, problems }: Omit<FieldProps, "onChange">): ReactNode {
  const store = useBuilderStore();
  const typing = useRef<{ before: Component; after: Component }>(undefined);
  const [refused, setRefused] = useState<{ text: string; reason: string }>();
  const setUnapplied = useUnapplied(field.title);
  const owner = path.slice(0, -2);

  function rename(text: string): void {
    const { document, edit } = store.getState();
    const before = typing.current?.after === document ? typing.current.before : document;
    const name = text || classNameOf(componentAt(before, owner)?.provider ?? "");
    const reason =
      !text && field.isRequired
        ? "It needs a name; type one."
        : isNameTaken(before, owner, name) && `A teammate is named “${name}”; choose another name.`;
    setRefused(reason ? { text, reason } : undefined);
    setUnapplied(reason ? text : undefined);
    edit(() => (reason ? before : setAt(renameParticipant(before, owner, name), path, text || undefined)), {
      merge: String(path),
    });
    typing.current = { before, after: store.getState().document };
  }

  const shown = refused ? [{ severity: "error" as const, owner, path, message: refused.reason }] : problems;
  return (
    <div {...fieldMark(path)}>
      <Labelled
        label={field.title}
        help={field.description}
        problems={<ProblemNotes problems={shown} />}
        isInvalid={shown.some(isError)}
      >
        {(control) => (
          <Input
            {...control}
            value={refused?.text ?? textOf(value) ?? ""}
            onChange={(event) => rename(event.target.value)}
          />
        )}
      </Labelled>
    </div>
  );
}
