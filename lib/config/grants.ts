// What a component's sandboxed code may reach beyond its work folder: the envelope's `teamwright.grants`.
import { z } from "zod";
import { textOf } from "@/lib/base/json";
import { type Component, classNameOf, extensionOf } from "./component";
import type { ConsentItem } from "./consent-item";
import { SECRET_NAME } from "./secrets/references";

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

/** For the `consentItems` of a kind that runs code in the sandbox. */
export function grantConsentItems(component: Component): ConsentItem[] {
  const { network, secrets, folder, writable } = grantsOf(component);
  const code = `the code of ${textOf(component.config.name) ?? classNameOf(component.provider)}`;
  const abilities = [
    ...(network ? ["use the network"] : []),
    ...(folder ? [`${writable ? "read and change" : "read"} the folder ${folder}`] : []),
  ];
  return [
    ...abilities.map((ability): ConsentItem => ({ action: "grant", what: `let ${code} ${ability}` })),
    ...secrets.map((secret): ConsentItem => ({ action: "lend_secret", secret, to: code })),
  ];
}
