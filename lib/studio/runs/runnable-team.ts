import { LRUCache } from "lru-cache";
import type { Component } from "@/lib/config/component";
import { resolveDefaults } from "@/lib/config/resolve";
import { assertRunnable } from "@/lib/config/validate/diagnostics";

/** By the document's own text, so that no edit, in whichever process, can leave an entry stale. */
const resolved = new LRUCache<string, Component>({
  max: 32,
  maxSize: 1_000_000,
  sizeCalculation: (_team, text) => text.length,
});

/** The team with every default written out. It throws if the team cannot run. */
export function runnableTeam(component: Component): Component {
  const text = JSON.stringify(component);
  const known = resolved.get(text);
  if (known) return known;
  assertRunnable(component);
  const team = resolveDefaults(component);
  resolved.set(text, team);
  return team;
}
