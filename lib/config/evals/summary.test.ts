import { describe, expect, it } from "vitest";
import type { CountedTry } from "./rates";
import { capitalized, formatPValue, formatRate, summarize } from "./summary";

const VERDICTS = { p: "pass", f: "fail", e: "error" } as const;

/** A word is a case, and its letters are its tries. A dash has none. */
function triesOf(cases: string): CountedTry[][] {
  const tryOf = (letter: string) => ({ verdict: VERDICTS[letter as "p"], seconds: 2 });
  return cases.split(" ").map((word) => [...word.replace("-", "")].map(tryOf));
}

function summary(now: string, before?: string, isStopped?: boolean) {
  const version = { name: "the draft", tries: triesOf(now) };
  const against = before ? { name: "version 4", tries: triesOf(before) } : undefined;
  return summarize({ repeats: now.split(" ")[0]?.length ?? 1, version, against, isStopped });
}

describe("a summary", () => {
  it("passes a case only if all its tries pass, and counts errors apart", () => {
    const { version } = summary("ppp ppf pep efp pp");
    expect(version).toMatchObject({ cases: 4, passed: 1, failed: 2, errors: 1, errorTries: 2, passRate: 0.25 });
    expect([version.cost, version.seconds]).toEqual([undefined, 2]);
  });

  it("keeps errors out of the comparison, but not out of the command's", () => {
    expect(summary("p p p p p p f", "e e e e e e f").comparison).toEqual({
      ...{ better: 0, worse: 0, pValue: 1, compared: 1, leftOut: 6 },
      countingErrors: { better: 6, worse: 0, pValue: 0.03125 },
    });
  });

  it.each([
    ["p p f", undefined, "The draft passes 2 of 3 cases. On cases like these, its pass rate is likely 21 to 94%."],
    ["p e", undefined, "1 case could not be run or judged, and so did not pass."],
    ["e e", undefined, "No case could be run or judged. This says nothing about how good the draft is."],
    ["- -", "p p", "No case has finished. The evaluation was stopped after 0 of 2 cases."],
    ["p f", "p f", "No difference was seen between the draft and version 4. No case got better or worse, of the 2"],
    [
      "p p p p p",
      "f f f f f",
      "5 cases got better and none got worse, which is too few to tell from chance (p = 0.06).",
    ],
    ["p p p p f f", "f f f f p p", "4 cases got better and 2 got worse, which could be chance (p = 0.69)."],
    [
      `${"ppp ".repeat(8)}fpf`,
      `${"fff ".repeat(8)}ppp`,
      "The draft does better than version 4. 8 cases got better and 1 got worse, which is unlikely to be chance (p = 0.04). A case counts if all 3 tries pass.",
    ],
    ["f f f f f f", "p p p p p p", "The draft does worse than version 4. No case got better and 6 got worse"],
    ["p p p p p p -", "f f f f f f p", "The draft may do better than version 4."],
    ["p p p p p p e e e", "f f f f f f p p p", "The draft may do better than version 4."],
    ["e e", "p p", "The draft could not be compared with version 4. 2 cases could not be run or judged"],
  ])("of %s against %s says no more than it shows", (now, before, words) => {
    const { headline, sentence } = summary(now, before, true);
    expect(`${headline}. ${sentence}`).toContain(words);
  });

  it("never rounds to all, to none or to the threshold, and leaves a file's name as it is", () => {
    expect([0.999, 0.0001, 1].map(formatRate)).toEqual(["99.9%", "0.1%", "100%"]);
    expect([0.0499, 0.0078, 1e-9].map(formatPValue)).toEqual(["p = 0.049", "p = 0.008", "p < 0.001"]);
    expect(["version 4", "team.json", "gpt-4o"].map(capitalized)).toEqual(["Version 4", "team.json", "gpt-4o"]);
  });
});
