// The packages that Python tools need and executors list: naming them, and installing those that have consent.

import { messageOf, TeamwrightError } from "@/lib/base/errors";
import { giveWay } from "@/lib/base/time-slice";
import type { Component } from "@/lib/config/component";
import { allows } from "@/lib/config/consent/consent";
import type { ConsentItem } from "@/lib/config/consent-item";
import { grantsOf } from "@/lib/config/grants";
import { containerExecutor, packagesOf } from "@/lib/config/kinds/tools/executors";
import { importStatements, pythonTool } from "@/lib/config/kinds/tools/python-tool";
import { modulesOf, type PythonModules, topLevelName } from "@/lib/config/python-modules";
import { findKind } from "@/lib/config/registry";
import { parseConfig } from "@/lib/config/resolve";
import { allComponents } from "@/lib/config/walk";
import { importReader } from "@/lib/sandbox/packages/imports";
import { installPackages } from "@/lib/sandbox/packages/install";
import { carriedModules, grantedModules } from "@/lib/sandbox/packages/local-modules";
import { missingPackages } from "@/lib/sandbox/packages/missing";
import { type Requirement, requirementsNamed, requirementsOf } from "@/lib/sandbox/packages/requirements";
import type { ToolContext } from "../adapter";

/** What lib/sandbox/runtime/stand_ins provides. */
const STAND_INS =
  /^(typing_extensions(\..+)?|autogen_core(\.(CancellationToken|Image|(code_executor|tools)(\..+)?))?)$/;

const installConsentItem = (name: string): ConsentItem => ({ action: "install", package: name });

/** The Python that a component runs. A model's code may import any module that the team carries. */
function codeOf(component: Component, modules: PythonModules): string[] {
  const kind = findKind(component.provider);
  if (kind?.type === "code_executor") return kind === containerExecutor ? [] : [...modules.values()];
  const config = kind === pythonTool && parseConfig(pythonTool, component.config).data;
  return config ? [...importStatements(config), config.source_code] : [];
}

/** What the code in `root` imports, also through local modules, less those modules themselves. */
async function requirementsIn(root: Component, modules: PythonModules): Promise<Requirement[]> {
  const [importsOf, findCarried] = [importReader(), carriedModules(modules)];
  const [imports, listed] = [new Set<string>(), [] as Requirement[]];
  for (const { component } of allComponents(root)) {
    const sources = new Set(codeOf(component, modules));
    const { folder } = grantsOf(component);
    const findGranted = folder === undefined ? undefined : grantedModules(folder, [...sources].join("\n"));
    const known = new Map<string, boolean>();
    const isLocal = async (module: string): Promise<boolean> => {
      const name = topLevelName(module);
      if (!known.has(name)) {
        const found = (await findCarried(name)) ?? (await findGranted?.(name));
        for (const source of found ?? []) sources.add(source);
        known.set(name, found !== undefined);
      }
      return known.get(name) === true;
    };
    for (const requirement of requirementsNamed(packagesOf(component)))
      if (!(await isLocal(requirement.module))) listed.push(requirement);
    for (const source of sources) {
      await giveWay();
      for (const name of importsOf(source)) if (!STAND_INS.test(name) && !(await isLocal(name))) imports.add(name);
    }
  }
  return [...requirementsOf([...imports]), ...listed];
}

/** Every install that the team's tools could need, whatever is installed here. It only reads. */
export async function possibleInstalls(team: Component): Promise<ConsentItem[]> {
  return (await requirementsIn(team, modulesOf(team))).map((requirement) => installConsentItem(requirement.package));
}

async function missingIn(team: Component, appdir: string): Promise<string[]> {
  return missingPackages(await requirementsIn(team, modulesOf(team)), appdir);
}

/** The installs that they need on this machine. It runs none of the team's code, but may start the sandbox's probe. */
export async function neededInstalls(team: Component, appdir: string): Promise<ConsentItem[]> {
  return (await missingIn(team, appdir)).map(installConsentItem);
}

/**
 * Installs what the tool lacks and has consent for. If something is still missing, says what and why: the tool may yet
 * do without it.
 */
export async function providePackages(context: ToolContext): Promise<TeamwrightError | undefined> {
  const { tool, team, consent, signal, workspace } = context;
  const requirements = await requirementsIn(tool, modulesOf(team));
  const missing = await missingPackages(requirements, workspace.appdir);
  if (!missing.length) return undefined;
  const isRefused = (name: string): boolean => !allows(consent, installConsentItem(name));
  const refused = missing.filter(isRefused);
  if (refused.length) {
    const all = team ? await missingIn(team, workspace.appdir) : [];
    const others = all.filter((name) => isRefused(name) && !refused.includes(name));
    const more = others.length ? ` That also allows what the rest of the team needs: ${others.join(", ")}.` : "";
    return new TeamwrightError(
      "consent_required",
      `It needs these Python packages: ${refused.join(", ")}; allow their install in the team's review, or with --trust on the command line.${more}`,
    );
  }
  const announced = async (): Promise<string[]> => {
    const names = (await missingPackages(requirements, workspace.appdir)).filter((name) => missing.includes(name));
    if (names.length) context.onNotice(`Installing ${names.join(", ")}.`);
    return names;
  };
  try {
    await installPackages(announced, workspace.appdir, signal);
    return undefined;
  } catch (error) {
    signal.throwIfAborted();
    return new TeamwrightError("unavailable", messageOf(error));
  }
}
