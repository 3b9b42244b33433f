import { expect, test } from "vitest";
import { chooseOperations } from "./operations";
import { readSpec } from "./spec";

const specOf = (paths, more = {}) => ({ openapi: "3.1.0", paths, ...more });
const pathsOf = (length, make) => Object.fromEntries(Array.from({ length }, (_, at) => [`/p${at}`, make(at)]));

test("a large spec is read as JSON, and refused in a form that is slow to read", () => {
  const notes = "x".repeat(3_000_000);
  expect(readSpec(`\uFEFF${JSON.stringify(specOf({}, { notes }))}`).notes).toBe(notes);
  expect(() => readSpec(`openapi: 3.1.0\npaths: {}\nnotes: ${notes}`)).toThrow("larger than 2 MB");
  expect(() => readSpec(`{"openapi":"3.1.0","x":[${"{},".repeat(3_000_000)}{}]}`)).toThrow("500,000 JSON values");
});

test("an operation is picked from thousands, but paths that all repeat a wide one are refused", () => {
  const parameters = (length) => Array.from({ length }, (_, at) => ({ name: `q${at}`, in: "query" }));
  const large = specOf(pathsOf(3000, (at) => ({ get: { operationId: `op${at}`, parameters: parameters(5) } })));
  expect(chooseOperations(large, ["op2999"]).chosen).toMatchObject([{ path: "/p2999" }]);
  const wide = { get: { parameters: parameters(10_000) } };
  const repeating = specOf(
    pathsOf(10_000, () => ({ $ref: "#/wide" })),
    { wide },
  );
  expect(() => chooseOperations(repeating, [])).toThrow("TEAMWRIGHT_MAX_CHECK_STEPS");
});
