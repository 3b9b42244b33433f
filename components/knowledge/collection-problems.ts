import type { Component } from "@/lib/config/component";
import { fileSearchTool, vectorMemory } from "@/lib/config/kinds/memory/knowledge";
import { isKind } from "@/lib/config/registry";
import { parseConfig } from "@/lib/config/resolve";
import type { Diagnostic } from "@/lib/config/validate/diagnostics";
import { allComponents } from "@/lib/config/walk";
import type { CollectionView } from "../api/answers";
import { pageOf } from "./links";

/** What `diagnose` cannot know: that a collection which the team searches has nothing in it, or is not indexed. */
export function collectionProblems(root: Component, collections: CollectionView[] | undefined): Diagnostic[] {
  if (!collections) return [];
  return allComponents(root).flatMap(({ component, path: owner }): Diagnostic[] => {
    const kind = [vectorMemory, fileSearchTool].find((searching) => isKind(component, searching));
    const name = kind && parseConfig(kind, component.config).data?.collection_name;
    const collection = collections.find((one) => one.name === name);
    if (!name || (collection?.passages && !collection.failure)) return [];
    const [problem, label] = collection?.failure ? ["could not be indexed", "See why"] : ["is empty", "Add files"];
    const path = [...owner, "config", "collection_name"];
    return [{ severity: "warning", owner, path, message: `${name} ${problem}.`, link: { label, href: pageOf(name) } }];
  });
}
