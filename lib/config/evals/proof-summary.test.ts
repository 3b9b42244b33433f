import { expect, test } from "vitest";
import { lateStepWarning, searchPoints } from "./fork-points";
import { summarizeProof, summarizeSearch } from "./proof-summary";
import { fisherTest } from "./statistics";
import { readVerdicts } from "./verdict-letters";

const groups = (letters, afters?) =>
  letters.split(" ").map((one, at) => ({
    after: afters?.[at] ?? at,
    forks: readVerdicts(one, one.length)[0].map((verdict) => ({ verdict })),
  }));
const KINDS = ["user", ...Array(30).fill("message")];

test.each([
  [5, 5, 1, 5, 0.047619047619047616],
  [5, 5, 0, 5, 0.007936507936507936],
  [8, 10, 1, 6, 0.03496503496503496],
  [3, 5, 3, 5, 1],
])("Fisher's test of %i of %i against %i of %i is exact", (passed, judged, otherPassed, otherJudged, pValue) => {
  expect(fisherTest({ passed, judged }, { passed: otherPassed, judged: otherJudged })).toBeCloseTo(pValue, 12);
});

test.each([
  ["ffpff ppppp", "The change helps in this conversation"],
  ["ppppp fffff", "The change harms in this conversation"],
  ["fff ppp", "No clear difference"],
  ["fffff ppppe", "The change may help in this conversation"],
  ["fffff pppp.", "The change may help in this conversation"],
  ["eeeee ppppp", "Nothing could be compared"],
  ["fffff fffff", "No fork passed"],
  ["ppppp ppppp", "The failure did not come back"],
])("a proof with %s says: %s", (letters, headline) => {
  expect(summarizeProof(groups(letters)).headline).toBe(headline);
});

test.each([
  ["ppfpp pfppp fffff fffff", "It went wrong at step 2", { first: 2, last: 2 }],
  ["ppppp ppppp ppppp ffpff fffff", "The pass rate falls at step 3", { first: 3, last: 3 }],
  ["ppf fff fff", "It may have gone wrong at step 1", { first: 1, last: 1 }],
  ["pfpff fppff pffpf fpfff", "No step stands out", null],
  ["fffff fffff", "It never passed", null],
  ["ppp ppp", "It always passed", null],
  ["eee ...", "Nothing could be measured", null],
])("a search with %s says: %s", (letters, headline, found) => {
  expect(summarizeSearch(groups(letters), KINDS)).toMatchObject({ headline, found });
});

test("a long run is searched at a bounded number of steps, and the range that is found can be searched again", () => {
  const steps = KINDS.map((kind) => ({ kind, run: 0 }));
  expect(searchPoints(steps)).toEqual([0, 3, 5, 8, 11, 14, 16, 19, 22, 25, 27, 30]);
  const { found, headline } = summarizeSearch(groups("ppppp ppppp fffff", [0, 3, 5]), KINDS);
  expect(headline).toBe("It went wrong at steps 4 to 5");
  expect(searchPoints(steps, found.first - 1, found.last)).toEqual([3, 4, 5]);
});

test("a step after the mistake, or after the agent's last step, is noticed", () => {
  const steps = ["user", "triage", "billing", "billing"].map((agent) => ({ agent }));
  const diagnosis = { steps, mistake: { step: 2, check: "Does not call refund" } };
  expect(lateStepWarning(diagnosis, 1, ["billing"])).toBeUndefined();
  expect(lateStepWarning(diagnosis, 2, ["billing"])).toContain("keep step 2, which already fails");
  expect(lateStepWarning(diagnosis, 1, ["triage"])).toContain("triage took no step");
});
