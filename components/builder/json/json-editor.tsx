"use client";

import { CircleAlert } from "lucide-react";
import { type ReactNode, useEffect, useMemo, useState } from "react";
import { toast } from "sonner";
import { sameJson } from "@/lib/base/json";
import type { Component } from "@/lib/config/component";
import { literalCredentials, withKeysSeparated } from "@/lib/config/secrets/credentials";
import { useConversation } from "../../conversation/store";
import { Button } from "../../ui/button";
import { CodeSurface } from "../../ui/code-editor/code-editor";
import { useBuilder } from "../store";
import { readTeam, writeTeam } from "./read-team";
import { teamLanguage } from "./team-language";
import { keepUnapplied, readUnapplied, type Unapplied } from "./unapplied";

const NOTICE = "unapplied-json";

function hasKeyWrittenOut(team: Component): boolean {
  return literalCredentials(withKeysSeparated(team)).length > 0;
}

/** Text that reads as a team becomes the team at once. Any other text is kept aside, and the team stays as it was. */
export default function JsonEditor(): ReactNode {
  const [document, edit] = [useBuilder((state) => state.document), useBuilder((state) => state.edit)];
  const teamId = useConversation((state) => state.teamId);
  const written = useMemo(() => writeTeam(document), [document]);
  /** The user's own layout of the team, while the team is the one that it spells. */
  const [typed, setTyped] = useState<{ text: string; team: Component }>();
  const [unapplied, setUnapplied] = useState(() => readUnapplied(teamId));
  const reading = useMemo(() => unapplied && readTeam(unapplied.text), [unapplied]);
  const isOutdated = unapplied !== undefined && unapplied.base !== written;

  useEffect(() => {
    toast.dismiss(NOTICE);
    return () => {
      if (!readUnapplied(teamId)) return;
      toast.warning("Your JSON was not applied. It is kept in the JSON view.", { id: NOTICE });
    };
  }, [teamId]);

  function keep(next: Unapplied | undefined): void {
    keepUnapplied(teamId, next);
    setUnapplied(next);
  }

  function apply(text: string, team: Component): void {
    keep(undefined);
    setTyped({ text, team });
    edit(() => team, { merge: "json" });
  }

  function change(text: string): void {
    const { team } = readTeam(text);
    // A key is stored as soon as it is saved, so it waits until it is whole.
    if (team && !isOutdated && !hasKeyWrittenOut(team)) apply(text, team);
    else keep({ text, base: unapplied?.base ?? written });
  }

  const applyKept = (): void => unapplied && reading?.team && apply(unapplied.text, reading.team);
  const text = unapplied?.text ?? (typed && sameJson(typed.team, document) ? typed.text : written);
  const reason =
    reading?.problem ??
    (isOutdated
      ? "The team has changed since you began this text, and applying it would undo that."
      : "It holds a key, which moves to the secret store when you leave the editor.");

  return (
    <>
      <CodeSurface
        label="Team JSON"
        language="json"
        value={text}
        onChange={change}
        onBlur={isOutdated ? undefined : applyKept}
        extension={teamLanguage}
        hasLineNumbers
      />
      <div
        className={`flex min-h-10 shrink-0 items-center gap-2 border-t px-4 py-1.5 ${unapplied ? "bg-warning-soft" : "text-muted"}`}
      >
        {unapplied ? (
          <>
            <CircleAlert className="text-warning" />
            <p aria-live="polite" className="min-w-0 grow wrap-anywhere">
              <strong className="font-medium">Not applied.</strong> {reason}
            </p>
            {reading?.team && <Button onClick={applyKept}>Apply it</Button>}
            <Button onMouseDown={(event) => event.preventDefault()} onClick={() => keep(undefined)}>
              Discard this text
            </Button>
          </>
        ) : (
          <>
            <p className="grow">
              Edits reach the team as you type. Ctrl+Space suggests, and F8 goes to the next problem.
            </p>
            <Button disabled={text === written} onClick={() => setTyped(undefined)}>
              Format
            </Button>
          </>
        )}
      </div>
    </>
  );
}
