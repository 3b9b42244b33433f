import type { z } from "zod";
import type { JsonObject, Path } from "@/lib/base/json";
import type { ToolSchema } from "@/lib/protocol/messages";
import type { Component, ComponentType } from "./component";
import type { ConsentItem } from "./consent-item";
import type { CredentialField } from "./secrets/embedded-keys";

/** Where a kind's `check` reports. Paths are relative to the component's `config`. */
export interface Reporter {
  error(path: Path, message: string): void;
  warning(path: Path, message: string): void;
}

/** The server that a component contacts. */
export interface Endpoint {
  /** The address that the config names. Without one, the user's settings or the vendor's default apply. */
  address?: string | undefined;
  /** The secret that is used because the config names no key, or several, of which the first that is set is used. */
  defaultKey?: string | string[] | undefined;
}

/**
 * The one definition of a component kind. Its type, defaults, validation, palette entry and form all come from here;
 * `implement` in the engine adds its behaviour.
 */
export interface Kind<Schema extends z.ZodObject = z.ZodObject> {
  provider: string;
  aliases?: string[];
  type: ComponentType;
  /** The `component_type` that Python writes, where it differs from `type`. */
  exportedType?: string;
  /** AutoGen's `component_version`; 1 unless given. */
  version?: number;
  label: string;
  help: string;
  /** A Lucide icon's name. */
  icon: string;
  schema: Schema;
  /** False for a kind that is kept, drawn and exported but has no behaviour here. */
  runnable?: false;
  /** It runs code in a sandbox, so its envelope may hold `teamwright.grants`. */
  sandboxed?: true;
  /** The config of a new one. A kind that has this is in the palette. */
  starter?: JsonObject;
  /** Where, from the envelope, it may hold functions outside its slots. It sees the component as written. */
  functionPaths?(component: Component): Path[];
  /** A few words for a chip. It sees the config as written, which may be invalid. */
  summary?(config: JsonObject): string | undefined;
  /** Rules that span fields. Runs once the schema is satisfied. */
  check?(config: z.output<Schema>, report: Reporter): void;
  /** Rewrites an older shape on import, and says what changed. */
  upgrade?(component: Component, note: (text: string) => void): Component;
  /** Moves a key that is part of a longer value into a field of its own, from which it can go to the secret store. */
  separateKeys?(config: JsonObject): JsonObject;
  /** Where else its config may hold credentials, beyond the fields that their names give away. It sees the config as written. */
  credentialFields?(config: JsonObject): CredentialField[];
  /** Defaults that depend on other fields. A run pins them with the rest. */
  resolve?(config: z.output<Schema>): JsonObject;
  /** Keys that Python demands and we do not, beyond the fields marked `alwaysExported`. */
  fillForExport?(config: JsonObject): JsonObject;
  /** Fields whose value Python would refuse to load. Export moves them under the `teamwright` key. */
  refusedByPython?(config: JsonObject): string[];
  /** For a kind that is not runnable: a component that does its job here, offered as a fix. */
  replacement?(component: Component): { label: string; value: Component };
  /** What the user must know before loading it in Python. */
  exportNote?(config: JsonObject): string | undefined;
  endpoint?(config: z.output<Schema>): Endpoint;
  /** What it would do, beyond contacting its `endpoint`, that needs the user's consent. */
  consentItems?(config: z.output<Schema>, component: Component): ConsentItem[];
  /** For a tool: what the model is shown. Without this, its adapter lists its tools when a run needs them. */
  toolSchema?(config: z.output<Schema>): ToolSchema;
  /** For a tool: whether a call of unknown outcome may be made again without asking. `name` is as its adapter knows it. */
  repeatable?(config: z.output<Schema>, name?: string): boolean;
  /**
   * For a tool: whether it provably changes nothing outside its session, grants aside. A protected run calls no other.
   * An agent that makes calls of its own has this too.
   */
  harmless?(config: z.output<Schema>): boolean;
}

export type ConfigOf<K extends Kind> = z.output<K["schema"]>;

export function defineKind<Schema extends z.ZodObject>(kind: Kind<Schema>): Kind<Schema> {
  return kind;
}
