"use client";

import { Columns2, Pencil } from "lucide-react";
import Link from "next/link";
import { useRouter } from "next/navigation";
import { type ReactNode, useState } from "react";
import { toast } from "sonner";
import type { Evaluation, ResultRow } from "@/lib/config/evals/evaluation";
import type { TryPlace } from "@/lib/config/evals/verdict-letters";
import { call, reported } from "../../api/call";
import { useVersionedOperation } from "../../api/queries";
import { compareHref } from "../../runs/compare/compare-href";
import { Button } from "../../ui/button";
import { buttonStyle } from "../../ui/button-style";
import { Callout } from "../../ui/callout";
import { Select } from "../../ui/form";
import { Menu, MenuItem } from "../../ui/menu";
import { ScrollRegion } from "../../ui/scroll-region";
import { Segments } from "../../ui/segments";
import { Tip } from "../../ui/tip";
import { withWayBack } from "../../ui/way-back";
import { resultHref, testSetHref } from "../links";
import { queryOf, type Selection } from "./selection";
import { TryView, teamRunsOf } from "./try-view";
import { stampOf } from "./use-evaluation";
import { VerdictIcon, verdictWord } from "./verdict";

/** More tries than this are chosen from a list. */
const MOST_SEGMENTS = 3;

type Try = TryPlace & { verdict: ResultRow["verdicts"][number][number] };

interface TryPanelProps {
  evaluation: Evaluation;
  selection: Selection;
  row: ResultRow;
  onSelect(selection: Selection): void;
}

function triesOf({ number, verdicts }: ResultRow): Try[] {
  return verdicts.flatMap((own, version) => own.map((verdict, repeat) => ({ case: number, version, repeat, verdict })));
}

/** The try that most needs a look: an error if errors are listed, or else the last version's first that did not pass. */
function firstToShow(tries: Try[], { filter }: Selection): Try | undefined {
  const errors = filter === "errors" ? tries.filter(({ verdict }) => verdict === "error") : [];
  const wanted = errors.length ? errors : tries;
  const latest = wanted.filter(({ version }) => version === wanted.at(-1)?.version);
  return (
    latest.find(({ verdict }) => verdict === "fail") ?? latest.find(({ verdict }) => verdict === "error") ?? latest[0]
  );
}

const indexes = (items: unknown[]): string[] => items.map((_, index) => `${index}`);

export function TryPanel({ evaluation, selection, row, onSelect }: TryPanelProps): ReactNode {
  const { id, teamId, setId, versions, repeats } = evaluation;
  const router = useRouter();
  const tries = triesOf(row);
  // It is chosen once, so that a verdict that comes in or is overruled does not change the try in sight.
  const [first] = useState(() => firstToShow(tries, selection));
  const { version = 0, repeat = 0 } =
    tries.find((one) => one.version === selection.version && one.repeat === selection.repeat) ?? first ?? {};
  const place = { case: row.number, version, repeat };
  const { data: details, error } = useVersionedOperation("getTry", { id, ...place }, stampOf(evaluation));
  const here = resultHref(teamId, id) + queryOf({ ...selection, ...place });
  const choose = (change: Partial<TryPlace>): void => onSelect({ ...selection, ...place, ...change });
  const verdicts = row.verdicts[version] ?? [];
  const runId = teamRunsOf(details).at(-1)?.id;
  const others = tries.filter((one) => one.verdict && (one.version !== version || one.repeat !== repeat));

  async function compare({ verdict: _, ...other }: Try): Promise<void> {
    const { value } = await reported(call("getTry", { id, ...other }));
    const otherId = teamRunsOf(value).at(-1)?.id;
    if (runId && otherId) {
      const href = other.version > version ? compareHref(runId, otherId) : compareHref(otherId, runId);
      router.push(withWayBack(href, here));
    } else if (value) toast.error("That try has no run to compare with; choose another.");
  }

  const compareButton = (onClick?: () => unknown): ReactNode => (
    <Button disabled={!runId || !others.length} onClick={onClick} className="ml-auto">
      <Columns2 /> Compare
    </Button>
  );

  return (
    <ScrollRegion label="Try" className="grid grow grid-cols-1 content-start gap-3.5 px-4 py-3.5">
      <div className="flex items-start justify-between gap-2">
        <h2 dir="auto" className="line-clamp-4 pt-1 font-semibold wrap-anywhere">
          {row.task || `Case ${row.number + 1}`}
        </h2>
        {setId && details?.caseId && (
          <Tip text="Edit this case">
            <Link
              href={testSetHref(teamId, setId, details.caseId)}
              prefetch={false}
              aria-label="Edit this case"
              className={`${buttonStyle("ghost", "icon")} -mr-1.5`}
            >
              <Pencil />
            </Link>
          </Tip>
        )}
      </div>
      {tries.length > 1 && (
        <div className="-mt-1 flex flex-wrap items-center gap-2">
          {versions.length > 1 && (
            <div className={repeats > 1 ? "grid w-full" : "grid"}>
              <Segments
                label="Version"
                options={indexes(versions)}
                value={`${version}`}
                onChange={(at) => choose({ version: Number(at) })}
              >
                {(at) => <span className="mx-auto block max-w-34 truncate">{versions[Number(at)]?.label}</span>}
              </Segments>
            </div>
          )}
          {repeats > MOST_SEGMENTS && (
            <Select aria-label="Try" value={repeat} onChange={({ target }) => choose({ repeat: Number(target.value) })}>
              {indexes(verdicts).map((at) => (
                <option key={at} value={at}>
                  Try {Number(at) + 1}: {verdictWord(verdicts[Number(at)] ?? null).toLowerCase()}
                </option>
              ))}
            </Select>
          )}
          {repeats > 1 && repeats <= MOST_SEGMENTS && (
            <Segments
              label="Try"
              options={indexes(verdicts)}
              value={`${repeat}`}
              onChange={(at) => choose({ repeat: Number(at) })}
            >
              {(at) => (
                <span className="flex items-center gap-1">
                  Try {Number(at) + 1} <VerdictIcon verdict={verdicts[Number(at)] ?? null} className="size-3!" />
                </span>
              )}
            </Segments>
          )}
          {others.length > 1 ? (
            <Menu trigger={compareButton()}>
              {others.map((other) => (
                <MenuItem
                  key={`${other.version} ${other.repeat}`}
                  icon={<VerdictIcon verdict={other.verdict} />}
                  onSelect={() => compare(other)}
                >
                  {versions[other.version]?.label}, try {other.repeat + 1}
                </MenuItem>
              ))}
            </Menu>
          ) : (
            compareButton(() => others[0] && compare(others[0]))
          )}
        </div>
      )}
      {error && !details && <Callout tone="error">{error.message}</Callout>}
      {details && (
        <TryView key={`${version} ${repeat}`} evaluation={evaluation} place={place} details={details} here={here} />
      )}
    </ScrollRegion>
  );
}
