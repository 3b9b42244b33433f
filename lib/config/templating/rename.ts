import { setAt } from "@/lib/base/json";
import type { Component } from "../component";
import { accessorOf } from "./completions";
import { readableNamesIn } from "./names";
import { templatesOf } from "./places";

export interface ValueRenaming {
  within: "inputs" | "agents";
  from: string;
  to: string;
}

export function renameInText(text: string, { within, from, to }: ValueRenaming): string {
  return readableNamesIn(text)
    .flatMap(({ path, spans }) => (path[0] === within && path[1] === from && spans[1]) || [])
    .sort((left, right) => right.begin - left.begin)
    .reduce((result, { begin, end }) => {
      const isBracketed = result[begin - 1] !== ".";
      const start = isBracketed
        ? result.slice(0, begin) + JSON.stringify(to)
        : result.slice(0, begin - 1) + accessorOf(to);
      return start + result.slice(end);
    }, text);
}

/** Rewrites the templates of one component of `root`. */
export function renameInTemplates(component: Component, root: Component, renaming: ValueRenaming): Component {
  return templatesOf(component, root).reduce((result, { path, text }) => {
    const renamed = renameInText(text, renaming);
    return renamed === text ? result : setAt(result, path, renamed);
  }, component);
}
