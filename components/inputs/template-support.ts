import type { Path } from "@/lib/base/json";
import type { Component } from "@/lib/config/component";
import { completionsAt } from "@/lib/config/templating/completions";
import { namesIn } from "@/lib/config/templating/names";
import { knownNames } from "@/lib/config/templating/places";
import { unknownPart } from "@/lib/config/templating/problems";
import type { TemplateSupport } from "../ui/code-editor/props";

/** What an editor offers and marks in the template at `path`. */
export function templateSupportAt(root: Component, path: Path): TemplateSupport {
  return {
    values: () => completionsAt(root, path),
    namesIn(text) {
      const known = knownNames(root, path);
      try {
        return namesIn(text).map(({ path: name, spans }) => ({
          from: spans[0]?.begin ?? 0,
          to: spans.at(-1)?.end ?? 0,
          problem: unknownPart(name, known)?.cause,
        }));
      } catch {
        // Half a placeholder has been typed. The team's diagnostics say so.
        return undefined;
      }
    },
  };
}
