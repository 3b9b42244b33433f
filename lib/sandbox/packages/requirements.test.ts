import fc from "fast-check";
import { expect, test } from "vitest";
import { importsIn } from "./imports";
import { requirementsOf } from "./requirements";

const packagesOf = (source) => requirementsOf(importsIn(source)).map((requirement) => requirement.package);

test.each([
  ["import os, numpy.linalg as la, yaml", ["numpy", "pyyaml"]],
  ["from PIL import (Image as I,  # why\n  ImageDraw)\nfrom bs4 import *", ["pillow", "beautifulsoup4"]],
  ["def f():\n    import langchain_core.tools", ["langchain-core"]],
  ["from google.cloud import storage\nimport azure.identity", ["google-cloud-storage", "azure-identity"]],
  ["from __future__ import annotations\nfrom . import a\nfrom .b import c\nimport _socket", []],
  ['# import a\n"""\nimport b\n"""\ntext = "import c"', []],
  ["try:\n    import ujson\nexcept ImportError:\n    import simplejson", ["simplejson"]],
  ["try:\n    import pandas\nexcept ImportError:\n    raise SystemExit(1)", ["pandas"]],
  ["try:\n    import requests\nexcept Exception as error:\n    print(error)", ["requests"]],
  ["if TYPE_CHECKING:\n    import torch\nelse:\n    import httpx", ["httpx"]],
  ["import constructor", ["constructor"]],
])("%j needs %j", (source, expected) => {
  expect(packagesOf(source)).toEqual(expected);
});

test("no text becomes an option, a path or an address", () => {
  const piece = fc.constantFrom(
    "a",
    "-r",
    "--index-url",
    " ",
    ".",
    "/",
    "://",
    "@",
    "_",
    ".whl",
    "\n",
    ",",
    "google",
    "é",
  );
  fc.assert(
    fc.property(fc.array(piece), (pieces) => {
      const text = pieces.join("");
      const named = requirementsOf([text, ...importsIn(`import ${text}`)]);
      for (const requirement of named) expect(requirement.package).toMatch(/^[a-z][a-z-]*$/);
    }),
    { seed: 5, numRuns: 300 },
  );
});
