// Stands in for iconv-lite in dist/, since only text that is not UTF-8 needs it.
import { createRequire } from "node:module";

/** @type {typeof import("iconv-lite").decode} */
export const decode = (bytes, encoding) => createRequire(import.meta.url)("iconv-lite").decode(bytes, encoding);
