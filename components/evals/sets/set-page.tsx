"use client";

import { FileUp, ListChecks, PanelRight, Plus } from "lucide-react";
import { type ReactNode, useEffect, useMemo, useState } from "react";
import { flushSync } from "react-dom";
import { toast } from "sonner";
import { useStore } from "zustand";
import type { TestSet } from "@/lib/config/evals/evaluation";
import { reported } from "../../api/call";
import { BLANK } from "../../cases/case-content";
import { inputFieldsOf } from "../../inputs/input-fields";
import { Button } from "../../ui/button";
import { Callout } from "../../ui/callout";
import { closeDrawer, Drawer, DrawerButton } from "../../ui/drawer";
import { EmptyState } from "../../ui/empty-state";
import { FileButton } from "../../ui/files";
import { formatCount } from "../../ui/format";
import { SaveMark } from "../../ui/save-mark";
import { HeaderActions, useEvaluatedTeam } from "../frame-context";
import { RunButtons } from "../results/run-buttons";
import { useTestSets } from "../use-test-sets";
import type { CasesState } from "./case-editor";
import { CASE_PANEL, CasePanel } from "./case-panel";
import { CaseTable, focusCell } from "./case-table";
import { CASE_FILES, CasesDropNotice, ImportDialog } from "./import-dialog";
import { SetMenu } from "./set-menu";
import { useCaseEditor } from "./use-case-editor";
import { type Incoming, useIncomingCases } from "./use-incoming-cases";

function failureText({ failure, hasUnsaved, isAtRisk }: CasesState): string | undefined {
  if (!failure || !hasUnsaved || failure.code === "not_found") return failure?.message;
  return isAtRisk
    ? `${failure.message} Keep this tab open: the browser has no room for your edits.`
    : `${failure.message} Your edits are kept in this browser, and are saved as soon as they can be.`;
}

interface SetPageProps {
  set: TestSet;
  /** The case that the address names. */
  caseId: string | undefined;
}

export function SetPage({ set: loaded, caseId }: SetPageProps): ReactNode {
  const { component: team, id: teamId } = useEvaluatedTeam();
  const set = useTestSets(teamId).data?.items.find(({ id }) => id === loaded.id) ?? loaded;
  const editor = useCaseEditor(set.id);
  const state = useStore(editor.store);
  const rows = useMemo(() => state.rows.filter(({ isDeleted }) => !isDeleted), [state.rows]);
  const fields = useMemo(() => inputFieldsOf(team), [team]);
  const [incoming, setIncoming] = useState<Incoming>();
  const { isOver } = useIncomingCases(setIncoming);

  const [chosen, choose] = useState<string>();
  const selected = Math.max(
    0,
    rows.findIndex(({ key, stored }) => (chosen ? key === chosen : stored?.id === caseId)),
  );
  const row = rows[selected];
  const chosenId = chosen && row?.stored?.id;
  useEffect(() => {
    if (!chosenId) return;
    // Browsers limit how often the address may change, and an arrow key repeats faster.
    const { pathname } = location;
    const timer = setTimeout(
      () => location.pathname === pathname && history.replaceState(null, "", `?case=${chosenId}`),
      300,
    );
    return () => clearTimeout(timer);
  }, [chosenId]);

  function add(): void {
    const last = rows.at(-1);
    const isBlank = last?.content === BLANK;
    flushSync(() => choose(isBlank ? last.key : editor.add()));
    // The first row is rendered once its table has been measured.
    if (last) focusCell(rows.length - Number(isBlank));
    else requestAnimationFrame(() => focusCell(0));
  }

  function remove(): void {
    if (!row) return;
    const column = document.activeElement?.closest("td")?.cellIndex;
    const next = rows[selected + 1] ?? rows[selected - 1];
    flushSync(() => {
      editor.setDeleted(row.key, true);
      choose(next?.key);
      closeDrawer(CASE_PANEL);
    });
    focusCell(Math.min(selected, rows.length - 2), column);
    function undo(key: string): void {
      editor.setDeleted(key, false);
      choose(key);
    }
    toast(`Deleted case ${selected + 1}.`, { action: { label: "Undo", onClick: () => undo(row.key) } });
  }

  async function save(): Promise<boolean> {
    if (await editor.flush()) return true;
    toast.error("Some edits of this test set are not saved yet; try again once they are.");
    return false;
  }

  const problem = failureText(state);
  const isFailing = state.hasUnsaved && (state.failure || rows.some((one) => one.problem));
  const count = state.isLoaded ? rows.filter(({ content }) => content !== BLANK).length : set.caseCount;
  const addButtons = (
    <>
      <Button onClick={add} disabled={!state.isLoaded}>
        <Plus /> Add a case
      </Button>
      <FileButton accept={CASE_FILES} onFiles={([file]) => file && setIncoming({ file, name: file.name })}>
        <FileUp /> Import
      </FileButton>
    </>
  );
  return (
    <>
      <HeaderActions>
        <RunButtons setId={set.id} label="Run" disabled={!count} prepare={save} />
      </HeaderActions>
      <div className="flex min-w-0 grow flex-col">
        <div className="flex flex-wrap items-start gap-x-4 gap-y-2 px-2.5 pt-4 pb-2 md:px-5">
          <div className="min-w-0 grow basis-40">
            <h2 className="truncate font-semibold text-[16px] leading-6">{set.name}</h2>
            <div className="flex items-center gap-2 text-muted">
              {formatCount(count, "case")}
              {state.isLoaded && <SaveMark status={isFailing ? "failed" : state.hasUnsaved ? "pending" : "saved"} />}
            </div>
          </div>
          <div className="flex gap-2">
            {addButtons}
            <SetMenu set={set} save={save} onDeleted={() => editor.discard()} />
            {row && (
              <DrawerButton panel={CASE_PANEL}>
                <PanelRight />
              </DrawerButton>
            )}
          </div>
        </div>
        {problem && (
          <div className="px-2.5 pb-2 md:px-5">
            <Callout tone="error">{problem}</Callout>
          </div>
        )}
        {row ? (
          <>
            <CaseTable {...{ editor, rows, fields, selected }} onSelect={choose} onAdd={add} onDelete={remove} />
            <p className="border-t px-5 py-2 text-muted text-sm max-md:hidden">
              Enter goes to the next case, and Shift+Enter adds a line. To add many, paste rows or drop a file.
            </p>
          </>
        ) : state.isLoaded ? (
          <EmptyState
            icon={<ListChecks />}
            title="No cases yet"
            text="Add one, paste rows from a spreadsheet, or drop a file. In a session, every message has Add to test set."
          />
        ) : (
          !problem && (
            <p aria-busy className="m-auto text-muted">
              Loading…
            </p>
          )
        )}
      </div>
      {row && (
        <Drawer panel={CASE_PANEL} className="w-90 border-l">
          <CasePanel
            key={row.key}
            {...{ team, fields, row }}
            number={selected + 1}
            edit={(changes) => {
              choose(row.key);
              editor.edit(row.key, changes);
            }}
            onDuplicate={() => reported(editor.duplicate(row.key)).then(({ value }) => value && choose(value))}
            onDelete={remove}
          />
        </Drawer>
      )}
      {isOver && <CasesDropNotice />}
      {incoming && (
        <ImportDialog
          {...incoming}
          teamId={teamId}
          setId={set.id}
          onAdded={() => editor.refresh()}
          onClose={() => setIncoming(undefined)}
        />
      )}
    </>
  );
}
