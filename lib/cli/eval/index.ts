import { basename } from "node:path";
import { TeamwrightError } from "@/lib/base/errors";
import { type Component, teamName } from "@/lib/config/component";
import { counted } from "@/lib/config/evals/describe-check";
import { ownJudge } from "@/lib/config/evals/own-judge";
import { type Summary, summarize } from "@/lib/config/evals/summary";
import { needsJudge } from "@/lib/config/evals/test-case";
import { jsonReport } from "@/lib/evals/reports/json";
import type { Report } from "@/lib/evals/reports/report";
import { SCRIPTED_NOTE } from "@/lib/evals/reports/wording";
import { playAll } from "@/lib/local/eval/play-all";
import { TryRuntime } from "@/lib/local/eval/try-runtime";
import { modelNameOf } from "@/lib/runtime/pricing";
import { resolveAppdir } from "@/lib/studio/locations";
import { EXIT } from "../exit-status";
import { describeCases, describeResults, describeUnknownTools } from "./describe";
import { type ProgressBar, startProgressBar } from "./progress-bar";
import { isScripted, modelsOf, readCaseFile, readJudge, readTeam } from "./read-plan";
import { prepareReports, type ReportPaths, writeReports } from "./report-files";
import { Spent } from "./spent";

interface EvalOptions extends ReportPaths {
  repeats: number;
  against?: string;
  minPass: number;
  maxWorse?: number;
  judge?: string;
  liveTools?: boolean;
  concurrency: number;
  maxCost?: number;
  json?: boolean;
  team?: string;
  trust?: boolean;
  appdir?: string;
}

/** Under `npx` one Ctrl-C comes twice, from the terminal and from npm. */
const ECHO_MS = 500;

function describeJudge(judge: Component | undefined, isChosen: boolean): string {
  if (!judge) return "The team has no model that can judge, so rubrics and simulated users are errors; add --judge.";
  const name = modelNameOf(judge);
  return isChosen ? `The judge is ${name}.` : `The judge is the team's own ${name}; choose another with --judge.`;
}

/** Why the command ends with status 1. */
function unmetDemands({ version, comparison }: Summary, { minPass, maxWorse }: EvalOptions): string[] {
  const worse = comparison?.countingErrors.worse ?? 0;
  return [
    version.passRate < minPass && `The pass rate is below --min-pass ${minPass}.`,
    maxWorse !== undefined &&
      worse > maxWorse &&
      `${counted(worse, "case")} got worse, and --max-worse is ${maxWorse}.`,
  ].filter((text) => text !== false);
}

/** The first signal stops the tries, and a later one ends the process at once. Returns the function that undoes this. */
function stopOnSignals(stop: AbortController): () => void {
  let firstAt: number | undefined;
  const onSignal = (): void => {
    firstAt ??= performance.now();
    if (performance.now() - firstAt > ECHO_MS) process.exit(EXIT.failed);
    stop.abort();
  };
  process.on("SIGINT", onSignal).on("SIGTERM", onSignal);
  return () => process.off("SIGINT", onSignal).off("SIGTERM", onSignal);
}

export async function evaluate(teamPath: string, casesPath: string, options: EvalOptions): Promise<number> {
  const { repeats, against: otherPath, maxCost, json, trust = false } = options;
  if (options.maxWorse !== undefined && otherPath === undefined)
    throw new TeamwrightError("bad_request", "--max-worse needs a team to compare with; add --against TEAM.");
  const print = json ? console.error : console.log;
  const [stop, spent] = [new AbortController(), new Spent(maxCost)];
  let bar: ProgressBar | undefined;
  let hasRetried = false;
  const runtime = new TryRuntime({
    appdir: resolveAppdir(options.appdir),
    trust,
    signal: stop.signal,
    onSpending: (tokens, cost) => spent.add(tokens, cost),
    onRetry(text) {
      if (!hasRetried) bar?.log(`warning: ${text} Further retries are not shown.`);
      hasRetried = true;
    },
  });

  const main = await readTeam(runtime, teamPath, options.team);
  const teams = otherPath === undefined ? [main] : [main, await readTeam(runtime, otherPath, options.team)];
  const file = await readCaseFile(runtime, casesPath, teams);
  const models = modelsOf(main.team);
  const judge = options.judge === undefined ? ownJudge(main.team) : await readJudge(runtime, options.judge);
  await prepareReports(
    options,
    [teamPath, casesPath, otherPath, options.judge].flatMap((path) => path ?? []),
  );
  const { cases } = file;
  print([...describeCases(file, casesPath), ...describeUnknownTools(file, main.team)].join("\n"));
  if (cases.some(needsJudge)) print(describeJudge(judge, options.judge !== undefined));
  if (models.some(isScripted)) print(SCRIPTED_NOTE);

  const nameOf = (path: string): string => (basename(teamPath) === basename(otherPath ?? "") ? path : basename(path));
  const startedAt = new Date();
  const release = stopOnSignals(stop);
  try {
    const total = cases.length * repeats * teams.length;
    bar = await startProgressBar(total);
    const plan = {
      teams,
      cases,
      repeats,
      judge,
      concurrency: options.concurrency,
      hasLiveTools: Boolean(options.liveTools),
      mayStart: () => !spent.stopReason,
    };
    const all = await playAll(runtime, plan, bar.add).finally(bar.stop);
    const [tries = [], otherTries = []] = all;
    const isStopped = all.flat(2).length < total;
    const report: Report = {
      teamName: teamName(main.team),
      testSetName: basename(casesPath),
      startedAt: startedAt.toISOString(),
      cases,
      repeats,
      version: { name: nameOf(teamPath), tries },
      against: otherPath === undefined ? undefined : { name: nameOf(otherPath), tries: otherTries },
      isStopped,
      isScripted: models.some(isScripted),
    };
    const summary = summarize(report);
    const unmet = isStopped ? [spent.stopReason ?? "The evaluation was interrupted."] : unmetDemands(summary, options);
    const tally = `${spent.describe()} · ${((Date.now() - startedAt.getTime()) / 1000).toFixed(1)} s`;
    // The result has been paid for. Printing ends the process if the reader has left, as `head` does, so the reports
    // come first, and it is printed even if one of them cannot be written.
    await writeReports(options, report).finally(() => {
      for (const lines of [...describeResults(report, summary, plan.hasLiveTools), [tally, ...unmet]])
        if (lines.length) print(`\n${lines.join("\n")}`);
      if (json) console.log(JSON.stringify({ ...jsonReport(report), ...(isStopped && { stopped: true }) }));
    });
    return unmet.length ? EXIT.failed : EXIT.done;
  } finally {
    stop.abort();
    await runtime.close();
    release();
  }
}
