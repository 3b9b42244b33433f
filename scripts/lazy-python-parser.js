// Stands in for @lezer/python in dist/, as only a team with a Python tool needs it.
import { createRequire } from "node:module";

export const parser = {
  /** @param {string} source */
  parse: (source) => createRequire(import.meta.url)("@lezer/python").parser.parse(source),
};
