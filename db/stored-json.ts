// Stored JSON can be damaged from outside, by a disk or a hand edit. One bad row must not fail a whole list.

import type { Json } from "@/lib/base/json";
import { type Component, isComponent } from "@/lib/config/component";
import { assertShallow } from "@/lib/config/parse/limits";

export function readJson(text: string): Json | undefined {
  try {
    const value: Json = JSON.parse(text);
    assertShallow(value, "The stored JSON");
    return value;
  } catch {
    return undefined;
  }
}

export function readComponent(text: string): Component | undefined {
  const value = readJson(text);
  return isComponent(value) ? value : undefined;
}
