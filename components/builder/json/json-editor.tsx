"use client";

import { CircleAlert } from "lucide-react";
import { type ReactNode, useEffect, useEffectEvent, useMemo, useState } from "react";
import { sameJson } from "@/lib/base/json";
import type { Component } from "@/lib/config/component";
import { literalCredentials, withKeysSeparated } from "@/lib/config/secrets/credentials";
import { Button } from "../../ui/button";
import { CodeSurface } from "../../ui/code-editor/code-editor";
import { isPressed } from "../keys";
import { type UnappliedJson, useBuilder, useBuilderStore } from "../store";
import { readTeam, writeTeam } from "./read-team";
import { teamLanguage } from "./team-language";

const REASONS = {
  outdated: "The team has changed since you began this text, and applying it would undo that.",
  lacksKey: "A key that you typed here was not kept; paste it again, then apply the text.",
  holdsKey: "It holds a key, which moves to the secret store when you leave the editor.",
};

function hasKeyWrittenOut(team: Component): boolean {
  return literalCredentials(withKeysSeparated(team)).length > 0;
}

/** Text that reads as a team becomes the team at once. Any other text is kept aside, and the team stays as it was. */
export default function JsonEditor(): ReactNode {
  const [document, edit] = [useBuilder((state) => state.document), useBuilder((state) => state.edit)];
  const store = useBuilderStore();
  const written = useMemo(() => writeTeam(document), [document]);
  /** The user's own layout of the team, while the team is the one that it spells. */
  const [typed, setTyped] = useState<{ text: string; team: Component }>();
  const unapplied = useBuilder((state) => state.unappliedJson);
  const reading = useMemo(() => unapplied && readTeam(unapplied.text), [unapplied]);
  const isOutdated = unapplied !== undefined && !sameJson(unapplied.base, document);
  /** Applying it would take something away, so only the button does that. */
  const waitsForButton = isOutdated || unapplied?.lacksKey;

  function keep(unappliedJson: UnappliedJson | undefined): void {
    store.setState({ unappliedJson });
  }

  function apply(text: string, team: Component): void {
    setTyped({ text, team });
    edit(() => team, { merge: "json" });
    keep(undefined);
  }

  function change(text: string): void {
    const { team } = readTeam(text);
    // A key is stored as soon as it is saved, so it waits until it is whole.
    if (team && !waitsForButton && !hasKeyWrittenOut(team)) apply(text, team);
    else keep({ base: document, ...unapplied, text });
  }

  const applyKept = (): void => unapplied && reading?.team && apply(unapplied.text, reading.team);
  const text = unapplied?.text ?? (typed && sameJson(typed.team, document) ? typed.text : written);
  const reason = reading?.problem ?? REASONS[isOutdated ? "outdated" : unapplied?.lacksKey ? "lacksKey" : "holdsKey"];

  // Before the builder's own listener, which then saves.
  const applyOnSave = useEffectEvent(
    (event: KeyboardEvent) => isPressed(event, "Mod+S") && !waitsForButton && applyKept(),
  );
  useEffect(() => {
    addEventListener("keydown", applyOnSave, true);
    return () => removeEventListener("keydown", applyOnSave, true);
  }, []);

  return (
    <>
      <CodeSurface
        label="Team JSON"
        language="json"
        value={text}
        onChange={change}
        onBlur={waitsForButton ? undefined : applyKept}
        extension={teamLanguage}
        hasLineNumbers
      />
      <div
        className={`flex min-h-10 shrink-0 flex-wrap items-center gap-2 border-t px-4 py-1.5 ${unapplied ? "bg-warning-soft" : "text-muted"}`}
      >
        {unapplied ? (
          <>
            <CircleAlert className="text-warning" />
            <p aria-live="polite" className="min-w-0 grow basis-48 wrap-anywhere">
              <strong className="font-medium">Not applied.</strong> {reason}
            </p>
            {reading?.team && <Button onClick={applyKept}>Apply it</Button>}
            <Button onMouseDown={(event) => event.preventDefault()} onClick={() => keep(undefined)}>
              Discard this text
            </Button>
          </>
        ) : (
          <>
            <p className="grow basis-48">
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
