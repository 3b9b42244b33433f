import { realpath, stat } from "node:fs/promises";
import { TeamwrightError } from "@/lib/base/errors";
import type { Component } from "@/lib/config/component";
import { allows, type Consent, describeConsentItem } from "@/lib/config/consent/consent";
import type { ConsentItem } from "@/lib/config/consent-item";
import { grantConsentItems, grantsOf } from "@/lib/config/grants";
import { modulesOf } from "@/lib/config/python-modules";
import { referenceTo } from "@/lib/config/secrets/credentials";
import type { Credentials } from "@/lib/security/credentials";
import { isWithin } from "./folders";
import { type ModulesFolder, versionOf, writeModules } from "./modules";
import { proxyForSandbox } from "./proxy";
import type { Confinement } from "./sandbox";

interface ConfinementContext {
  tool: Component;
  team?: Component | undefined;
  credentials: Credentials;
  consent: Consent;
  workspace: {
    appdir: string;
    folder(): Promise<string>;
    keep(key: string, open: () => Promise<ModulesFolder>): Promise<ModulesFolder>;
  };
}

export async function checkSharedFolder(path: string, appdir: string): Promise<void> {
  if (!(await stat(path).catch(() => undefined))?.isDirectory()) {
    throw new TeamwrightError("invalid_team", `The granted folder ${path} does not exist; create it or grant another.`);
  }
  const [shared, data] = await Promise.all([realpath(path), realpath(appdir).catch(() => appdir)]);
  if (isWithin(shared, data) || isWithin(data, shared)) {
    throw new TeamwrightError(
      "forbidden",
      `The granted folder ${path} overlaps Teamwright's data folder, which holds your secrets; grant another.`,
    );
  }
}

export function assertAllowed(consentItems: ConsentItem[], consent: Consent): void {
  const refused = consentItems.filter((consentItem) => !allows(consent, consentItem));
  if (refused.length) {
    throw new TeamwrightError(
      "consent_required",
      `This team would ${refused.map(describeConsentItem).join(", and ")}; allow that in its review, or with --trust on the command line.`,
    );
  }
}

/** What a confinement grants, for a resource's key, which must be the same on every machine. */
export function grantedBy({ network, environment, shared, modules }: Confinement): object {
  return { network, environment, shared, modules: modules?.version };
}

async function modulesFor({ team, workspace }: ConfinementContext): Promise<Pick<Confinement, "modules">> {
  const modules = modulesOf(team);
  if (!modules.size) return {};
  const version = versionOf(modules);
  const { path } = await workspace.keep(`modules ${version}`, () => writeModules(modules));
  return { modules: { path, version } };
}

/** The session's work folder and the component's grants. Throws if a grant has no consent or a secret no value. */
export async function confinementFor(context: ConfinementContext): Promise<Confinement> {
  const { tool, credentials, consent, workspace } = context;
  assertAllowed(grantConsentItems(tool), consent);
  const { network, secrets, folder, writable } = grantsOf(tool);
  const environment = Object.fromEntries(secrets.map((name) => [name, credentials.expand(referenceTo(name))]));
  const proxy = network ? await proxyForSandbox() : {};
  const confinement = {
    folder: await workspace.folder(),
    appdir: workspace.appdir,
    network,
    proxy,
    environment,
    ...(await modulesFor(context)),
  };
  if (folder === undefined) return confinement;
  await checkSharedFolder(folder, workspace.appdir);
  return { ...confinement, shared: { path: folder, writable } };
}
