import { expect, test } from "vitest";
import { importReader } from "./imports";

test("of a source too long to parse, the imports at the top level are still found", () => {
  const body = "    x = [a + b for a in c]\n".repeat(200_000);
  const long = `import numpy as np\nfrom scipy import (\n  stats\n)\ndef f():\n${body}`;
  expect([long, "def g():\n    import yaml\n"].flatMap(importReader()).sort()).toEqual([
    "numpy",
    "scipy.stats",
    "yaml",
  ]);
});
