import { createHash } from "node:crypto";
import { expect, test } from "vitest";
import { joinText, splitText } from "./text-pieces";

const noise = (seed, length) => createHash("shake256", { outputLength: length }).update(seed).digest();

test.each([
  ["base64", noise("a", 200_001).toString("base64")],
  ["base64 without its padding", noise("b", 200_000).toString("base64").replace(/=+$/, "")],
  ["halves of characters", noise("c", 400_000).toString("utf16le")],
  ["emoji", `x${"😀".repeat(100_000)}`],
])("%s comes back whole through JSON", (_, text) => {
  const split = JSON.parse(JSON.stringify(splitText(text)));
  expect(split.pieces.length).toBeGreaterThan(2);
  expect(joinText(split) === text).toBe(true);
});

test.each(["base64", "latin1"])("a byte put in anywhere changes few pieces of %s", (encoding) => {
  const bytes = noise("file", 1_000_000);
  const known = new Set(splitText(bytes.toString(encoding)).pieces);
  for (const at of [0, 500_000, 1_000_000]) {
    const changed = Buffer.concat([bytes.subarray(0, at), Buffer.from("!"), bytes.subarray(at)]);
    expect(splitText(changed.toString(encoding)).pieces.filter((piece) => !known.has(piece)).length).toBeLessThan(4);
  }
});
