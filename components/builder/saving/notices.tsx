"use client";

import type { ReactNode } from "react";
import { Button } from "../../ui/button";
import { CopyButton } from "../../ui/copy-button";
import { formatAge } from "../../ui/format";
import { useLeaveGuard } from "../../ui/use-leave-guard";
import { useBuilder, useBuilderStore } from "../store";
import type { Autosave } from "./autosave";
import { setTypedText } from "./typed-text";

const KEPT = {
  all: "Your edits are kept in this browser.",
  "all but a key": "Your edits are kept in this browser, except the key that you typed, so leave this page open.",
  nothing: "This browser cannot keep your edits, so leave this page open, or export the team.",
};

function Notice({ isError, text, children }: { isError?: boolean; text: string; children: ReactNode }): ReactNode {
  return (
    <div
      role="alert"
      className={`flex shrink-0 flex-wrap items-center gap-x-2 gap-y-1 border-b px-4 py-1.5 ${isError ? "bg-danger-soft" : "bg-warning-soft"}`}
    >
      <span className="min-w-0 grow basis-64 wrap-anywhere">{text}</span>
      {children}
    </div>
  );
}

function SaveFailure({ autosave }: { autosave: Autosave }): ReactNode {
  const [saving, kept] = [useBuilder((state) => state.saving), useBuilder((state) => state.kept)];
  if (typeof saving === "string") return null;
  return (
    <Notice isError text={`${saving.message} ${KEPT[kept]}`}>
      {saving.code === "conflict" ? (
        <>
          <Button onClick={() => autosave.loadTheirs()}>Load that version</Button>
          <Button onClick={() => autosave.overwriteTheirs()}>Save mine over it</Button>
        </>
      ) : (
        <Button onClick={() => autosave.flush()}>Save now</Button>
      )}
    </Notice>
  );
}

/** One at a time, the latest first. */
function OfferedDraft({ autosave }: { autosave: Autosave }): ReactNode {
  const drafts = useBuilder((state) => state.offeredDrafts);
  const [draft] = drafts;
  if (!draft) return null;
  const age = formatAge(new Date(draft.keptAt).toISOString());
  const text = `${draft.isOpen ? "Another tab has" : "This browser has kept"} unsaved edits to this team, made ${age}.`;
  return (
    <Notice text={drafts.length > 1 ? `${text} This is the latest of ${drafts.length} drafts.` : text}>
      <Button onClick={() => autosave.switchToDraft(draft)}>Open the draft</Button>
      <Button onClick={() => autosave.discardDraft(draft)}>Discard the draft</Button>
    </Notice>
  );
}

/** What is not in the team, and what the user can do about it. It also asks before they leave what no draft holds. */
export function SaveNotices({ autosave }: { autosave: Autosave }): ReactNode {
  const store = useBuilderStore();
  const typedTexts = useBuilder((state) => state.typedTexts);
  const hasLostKey = useBuilder((state) => state.hasLostKey);
  const hasHiddenJson = useBuilder(({ unappliedJson, view }) => unappliedJson !== undefined && view !== "JSON");
  // A save that is only pending goes on after a link has been followed.
  const isAtRisk = useBuilder(
    ({ kept, saving, unappliedJson }) => kept !== "all" && (typeof saving !== "string" || unappliedJson !== undefined),
  );
  useLeaveGuard(isAtRisk || typedTexts.length > 0);
  return (
    <>
      <SaveFailure autosave={autosave} />
      <OfferedDraft autosave={autosave} />
      {hasLostKey && (
        <Notice text="The key that you last typed was not saved, and a draft never holds one; paste it again.">
          <Button onClick={() => store.setState({ hasLostKey: false })}>Dismiss</Button>
        </Notice>
      )}
      {hasHiddenJson && (
        <Notice text="Your JSON was not applied. It is kept in the JSON view.">
          <Button onClick={() => store.setState({ view: "JSON" })}>Show it</Button>
        </Notice>
      )}
      {typedTexts
        .filter(({ apply }) => !apply)
        .map(({ id, label, text }) => (
          <Notice key={id} text={`What you typed in “${label}” was not applied.`}>
            <CopyButton label="Copy what you typed" text={text} />
            <Button onClick={() => setTypedText(store, id, undefined)}>Discard it</Button>
          </Notice>
        ))}
    </>
  );
}
