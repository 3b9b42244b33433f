// What every kind of the user's own has in common.
import { z } from "zod";
import { TeamwrightError } from "@/lib/base/errors";
import type { JsonObject } from "@/lib/base/json";
import { type Component, type ComponentType, classNameOf } from "@/lib/config/component";
import type { Kind } from "@/lib/config/kind";
import { createComponent, findKind, registerKind } from "@/lib/config/registry";

export interface Definition<Config extends z.ZodObject> {
  /** Its name in team files, such as `acme.Counter`. */
  provider: string;
  /** Its name in the palette. The provider's last part, unless given. */
  label?: string;
  help?: string;
  /** Its settings. The form takes each field's `title` and `description` from its `.meta()`. */
  config?: Config;
}

/** A kind of your own. Pass it to `loadTeam`, or export it from a file that `--plugin` names. */
export interface Plugin<Config extends z.ZodObject = z.ZodObject> {
  readonly provider: string;
  /** A component of this kind, to put in a team's config. */
  component(config?: Partial<z.input<Config>> & JsonObject): Component;
  /** Makes the kind known to this process. `loadTeam` and `--plugin` call it. */
  install(): void;
}

export type PluginKind = Kind & { starter: JsonObject };

export function kindOf<Config extends z.ZodObject>(
  { provider, label, help, config }: Definition<Config>,
  type: ComponentType,
  icon: string,
): PluginKind {
  if (typeof provider !== "string" || !/^\w+(\.\w+)+$/.test(provider))
    throw new TeamwrightError(
      "bad_request",
      `“${provider}” cannot be a provider; write a dotted name such as acme.Counter.`,
    );
  const schema = config ?? z.object({});
  if (!schema.shape)
    throw new TeamwrightError("bad_request", `The config of ${provider} is no object schema; use z.object({…}).`);
  return {
    provider,
    type,
    icon,
    schema,
    label: label ?? classNameOf(provider),
    help: help ?? "From a plugin.",
    starter: {},
  };
}

/** `giveBehaviour` runs once, when the kind is installed. */
export function pluginOf<Config extends z.ZodObject>(kind: Kind, giveBehaviour: () => void): Plugin<Config> {
  return {
    provider: kind.provider,
    component: (config) => createComponent(kind, config),
    install() {
      const known = findKind(kind.provider);
      if (known === kind) return;
      if (known)
        throw new TeamwrightError(
          "bad_request",
          `There is already a kind ${kind.provider}; give yours another provider.`,
        );
      registerKind(kind);
      giveBehaviour();
    },
  };
}
