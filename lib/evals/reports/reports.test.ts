import { parse } from "csv-parse/sync";
import { DOMParser, parseHTML } from "linkedom";
import { describe, expect, it } from "vitest";
import type { TryResult, Verdict } from "@/lib/config/evals/try-result";
import { csvReport } from "./csv";
import { htmlReport } from "./html";
import { jsonReport } from "./json";
import { junitReport } from "./junit";
import type { Report } from "./report";

const HOSTILE = '=1+1 </style></p><script>alert("x")</script> ]]> & \u0000\u001b\ud800\uffff';

function tried(verdict: Verdict): TryResult {
  const common = { verdict, answer: HOSTILE, tokens: 9, cost: 0.004, seconds: 1.5 };
  return verdict === "error"
    ? { ...common, error: `No answer ${HOSTILE}`, checks: [], stubbedTools: [] }
    : { ...common, checks: [{ verdict, reason: HOSTILE }], stubbedTools: [{ name: HOSTILE, source: "stub" }] };
}

const triesOf = (...cases: Verdict[][]): TryResult[][] => cases.map((verdicts) => verdicts.map(tried));

const report: Report = {
  teamName: HOSTILE,
  testSetName: HOSTILE,
  startedAt: "2027-01-02T13:00:00.000Z",
  repeats: 2,
  isStopped: true,
  isScripted: true,
  cases: ["Same", "Same", HOSTILE, "Last"].map((task) => ({ task, checks: [{ type: "holds", text: "18" }] })),
  version: { name: "the draft", tries: triesOf(["pass", "pass"], ["error", "fail"], ["error", "pass"], []) },
  against: { name: HOSTILE, tries: triesOf(["fail", "pass"], ["pass", "pass"], ["pass", "pass"], ["pass"]) },
};

describe("a report", () => {
  it("as JSON counts an error as not passing, and apart", () => {
    expect(jsonReport(report)).toEqual({
      cases: 3,
      passed: 1,
      errors: 2,
      passRate: 1 / 3,
      interval: [expect.closeTo(0.0615, 3), expect.closeTo(0.7923, 3)],
      results: [true, false, false].map((passed, at) => ({ task: report.cases[at]?.task, passed })),
      against: { passed: 2, better: 1, worse: 2, pValue: 1 },
    });
  });

  it("as JUnit tells failures, errors and unfinished cases apart, in characters that XML has", async () => {
    const xml = await junitReport(report);
    const tests = [...new DOMParser().parseFromString(xml, "text/xml").querySelectorAll("testcase")];
    expect(tests.map((test) => test.firstElementChild?.tagName)).toEqual([undefined, "failure", "error", "skipped"]);
    expect(tests.slice(0, 2).map((test) => test.getAttribute("name"))).toEqual(["1. Same", "2. Same"]);
    expect(xml).toContain('tests="4" failures="1" errors="1" time="9.000" skipped="1"');
    expect(xml).toContain('<failure message="Says “18”: =1+1 &lt;/style&gt;');
    expect(xml).toContain("]]&gt; &amp; \\u0000\\u001b\\ud800\\uffff");
    expect(xml).not.toMatch(/[^\P{Cc}\n]|\p{Cs}|\uffff/u);
  });

  it("as HTML holds every text as text, and says that it was stopped and scripted", async () => {
    const html = await htmlReport(report);
    const { document } = parseHTML(html);
    expect(html).not.toMatch(/<script|src=|href=/);
    expect(document.querySelector(".answer")?.textContent).toContain('</p><script>alert("x")</script>');
    expect(document.querySelector("header")?.textContent).toMatch(/stopped after 3 of 4 cases.*scripted model/);
    expect([...document.querySelectorAll("details")].map(({ className }) => className)).toEqual([
      "is-pass is-better",
      "is-fail is-worse",
      "is-error is-same",
      "is-unfinished is-same",
    ]);
  });

  it("as CSV has a row for each try, and no formula", async () => {
    const rows: Record<string, string>[] = parse(await csvReport(report), { columns: true, bom: true });
    expect(rows).toHaveLength(14);
    expect(rows[7]).toMatchObject({ case: "2", case_result: "fail", change: "worse", try: "2", cost_usd: "0.004000" });
    expect(rows.at(-1)).toMatchObject({ version: "the draft (scripted)", case_result: "unfinished", try: "" });
    expect(rows.flatMap(Object.values).filter((cell) => cell.startsWith("="))).toEqual([]);
  });
});
