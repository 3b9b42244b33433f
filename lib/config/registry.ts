import { type Component, type ComponentType, TYPE_NOUNS } from "./component";
import type { Kind } from "./kind";
import { builtInKinds } from "./kinds";

const KEY = Symbol.for("teamwright.kinds");
const holder = globalThis as { [KEY]?: Map<string, Kind> };
/** Plugins' kinds. Next loads this module once per bundle, and each copy must know them. */
holder[KEY] ??= new Map();
const added = holder[KEY];
const kinds = new Map(
  builtInKinds.flatMap((kind) => [kind.provider, ...(kind.aliases ?? [])].map((provider) => [provider, kind])),
);

export function registerKind(kind: Kind): void {
  added.set(kind.provider, kind);
}

export function addedKinds(): Kind[] {
  return [...added.values()];
}

export function allKinds(): Kind[] {
  return [...builtInKinds, ...added.values()];
}

/** Python also loads a class by its private module path, so segments that start with `_` are skipped. */
export function findKind(provider: string): Kind | undefined {
  return kinds.get(provider) ?? added.get(provider) ?? kinds.get(provider.replace(/\._[^.]*(?=\.)/g, ""));
}

export function isKind(component: Component, kind: Kind): boolean {
  return findKind(component.provider) === kind;
}

/** The kind's type; for an unknown provider, what the envelope claims. */
export function typeOf(component: Component): ComponentType | undefined {
  const claimed = component.component_type;
  const isKnown = typeof claimed === "string" && Object.hasOwn(TYPE_NOUNS, claimed);
  return findKind(component.provider)?.type ?? (isKnown ? (claimed as ComponentType) : undefined);
}

/** A new envelope of this kind. */
export function createComponent(kind: Kind, config: Component["config"] = {}): Component {
  const version = kind.version ?? 1;
  return {
    provider: kind.provider,
    component_type: kind.exportedType ?? kind.type,
    version,
    component_version: version,
    config: { ...structuredClone(kind.starter), ...config },
  };
}
