import { expect, test } from "vitest";
import { withWarnings } from "./exported-file";

const headerOf = (warnings) => withWarnings(new Response(""), warnings).headers.get("teamwright-warnings");

test("the header holds warnings in any script, and counts those that do not fit", () => {
  expect(headerOf([])).toBeNull();
  expect(JSON.parse(headerOf(["“退款”\nis open."]))).toEqual(["“退款”\nis open."]);
  expect(JSON.parse(headerOf(["a", "b".repeat(5000), "c"]))).toEqual(["a", expect.stringContaining("And 2 more")]);
});
