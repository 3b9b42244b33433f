// Stands in for jschardet in dist/. It is over a megabyte, and only text that is not UTF-8 needs it.
import { createRequire } from "node:module";

export const chardet = {
  /** @type {typeof import("jschardet").chardet.detect} */
  detect: (bytes, options) => createRequire(import.meta.url)("jschardet").chardet.detect(bytes, options),
};
