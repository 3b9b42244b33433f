// Stands in for @babel/parser in dist/. Loading it takes a noticeable part of the command's start, and only a team
// with a TypeScript tool needs it.
import { createRequire } from "node:module";

/** @type {typeof import("@babel/parser").parse} */
export const parse = (source, options) => createRequire(import.meta.url)("@babel/parser").parse(source, options);
