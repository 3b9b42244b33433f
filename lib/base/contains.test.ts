import fc from "fast-check";
import { expect, test } from "vitest";
import { contains } from "./contains";

const repetitive = (minLength) =>
  fc.array(fc.constantFrom("a".repeat(70), `${"a".repeat(69)}b`), { minLength }).map((runs) => runs.join(""));

test("it agrees with includes on long parts that nearly match", () => {
  const agrees = (text, part) => contains(text, part) === text.includes(part) && contains(text + part, part);
  fc.assert(fc.property(repetitive(8), repetitive(3), agrees), { seed: 1 });
});

test("a long part that nearly matches everywhere is not compared at every place", () => {
  const half = "a".repeat(200_000);
  expect(contains("a".repeat(2_000_000), `${half}b${half}`)).toBe(false);
});
