import { afterEach, expect, test, vi } from "vitest";
import { MAX_FILES, MEGABYTE } from "@/lib/sandbox/limits";
import { Redactor } from "@/lib/security/redactor";
import { toResult } from "./result";

const file = (name, content) => ({ name, mediaType: "text/plain", data: Buffer.from(content).toString("base64") });
const namesIn = ({ files }) => files.map(({ name }) => name);

afterEach(() => vi.unstubAllEnvs());

test("an oversized text keeps its ends and says what is missing", () => {
  const { content } = toResult(`start${"😀".repeat(100_000)}end`, new Redactor());
  expect(content).toMatch(/^start.*too large: it has 200,008 characters.*end$/s);
  expect(content.length).toBeLessThan(100_250);
  expect(content.isWellFormed()).toBe(true);
});

test("files beyond the limits are named and left out", () => {
  const sized = (name, extra = 0) => file(name, Buffer.alloc(5 * MEGABYTE + extra));
  const large = toResult(
    { content: "", files: [sized("huge", 1), ..."abcd".split("").map((name) => sized(name))] },
    new Redactor(),
  );
  expect(namesIn(large)).toEqual(["a", "b", "c"]);
  expect(large.content).toContain("Left out: huge, d.");
  const files = Array.from({ length: MAX_FILES + 7 }, (_, index) => file(`f${index}`, "x"));
  const many = toResult({ content: "", files }, new Redactor());
  expect(many.files).toHaveLength(MAX_FILES);
  expect(many.content).toContain("f24 and 2 more");
});

test("a result names the variables that raise its limits, and they do", () => {
  const output = { content: "x".repeat(150_000), files: [file("report.pdf", Buffer.alloc(6 * MEGABYTE))] };
  expect(toResult(output, new Redactor()).content).toMatch(/MAX_RESULT_CHARACTERS.*MAX_RESULT_FILE_MB/s);
  vi.stubEnv("TEAMWRIGHT_MAX_RESULT_CHARACTERS", "150000");
  vi.stubEnv("TEAMWRIGHT_MAX_RESULT_FILE_MB", "6");
  const raised = toResult(output, new Redactor());
  expect([raised.content.length, namesIn(raised)]).toEqual([150_000, ["report.pdf"]]);
});

test("a secret is masked in files, and where the text is cut", () => {
  const redactor = new Redactor();
  redactor.add("sécret-canary");
  const content = "sécret-canary".repeat(20_000);
  const result = toResult({ content, files: [file("sécret-canary.txt", "é sécret-canary")] }, redactor);
  expect(result.content).not.toMatch(/séc|nary/);
  expect(result.files).toEqual([file("[redacted].txt", "é [redacted]")]);
});
