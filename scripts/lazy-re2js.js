// Stands in for re2js in dist/, as only a schema with a pattern needs it.
import { createRequire } from "node:module";

const load = () => createRequire(import.meta.url)("re2js").RE2JS;

export const RE2JS = {
  /** @param {string} source */
  compile: (source) => load().compile(source),
  /** @param {RegExp} pattern */
  translateRegExp: (pattern) => load().translateRegExp(pattern),
};
