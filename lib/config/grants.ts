// What a component's sandboxed code may reach beyond its work folder: the envelope's `teamwright.grants`.
import { z } from "zod";
import { type Component, classNameOf, extensionOf, textOf } from "./component";
import type { Permit } from "./permits";
import { SECRET_NAME } from "./references";

export const grantsSchema = z.strictObject({
  network: z.boolean().default(false).meta({ title: "Network", description: "Any address, local ones included." }),
  secrets: z
    .array(z.string().regex(SECRET_NAME, "must be a secret's name, such as SEARCH_API_KEY"))
    .default([])
    .meta({ title: "Secrets", description: "Each becomes an environment variable of the same name." }),
  folder: z
    .string()
    .regex(/^(\/|[A-Za-z]:[\\/])/, "must be a full path")
    .optional()
    .meta({ title: "Folder", description: "A folder of this machine, which the code finds at the same path." }),
  writable: z.boolean().default(false).meta({ title: "May change the folder" }),
});

export type Grants = z.output<typeof grantsSchema>;

export function parseGrants(component: Component): z.ZodSafeParseResult<Grants> {
  return grantsSchema.safeParse(extensionOf(component).grants ?? {}, { reportInput: true });
}

/** Grants that cannot be read grant nothing. */
export function grantsOf(component: Component): Grants {
  return parseGrants(component).data ?? grantsSchema.parse({});
}

/** For the `permits` of a kind that runs code in the sandbox. */
export function grantPermits(component: Component): Permit[] {
  const { network, secrets, folder, writable } = grantsOf(component);
  const code = `the code of ${textOf(component.config.name) ?? classNameOf(component.provider)}`;
  const abilities = [
    ...(network ? ["use the network"] : []),
    ...(folder ? [`${writable ? "read and change" : "read"} the folder ${folder}`] : []),
  ];
  return [
    ...abilities.map((ability): Permit => ({ action: "grant", what: `let ${code} ${ability}` })),
    ...secrets.map((secret): Permit => ({ action: "lend_secret", secret, to: code })),
  ];
}
