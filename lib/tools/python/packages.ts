// The packages that Python tools need and executors list: naming them, and installing those that have consent.

import { messageOf, TeamwrightError } from "@/lib/base/errors";
import type { Component } from "@/lib/config/component";
import { allows } from "@/lib/config/consent/consent";
import type { ConsentItem } from "@/lib/config/consent-item";
import { packagesOf } from "@/lib/config/kinds/tools/executors";
import { importStatements, pythonTool } from "@/lib/config/kinds/tools/python-tool";
import { findKind } from "@/lib/config/registry";
import { parseConfig } from "@/lib/config/resolve";
import { allComponents } from "@/lib/config/walk";
import { importsInAll } from "@/lib/sandbox/packages/imports";
import { installPackages } from "@/lib/sandbox/packages/install";
import { missingPackages } from "@/lib/sandbox/packages/missing";
import { type Requirement, requirementsNamed, requirementsOf } from "@/lib/sandbox/packages/requirements";
import type { ToolContext } from "../adapter";

/** What lib/sandbox/runtime/stand_ins provides. */
const STAND_INS =
  /^(typing_extensions(\..+)?|autogen_core(\.(CancellationToken|Image|(code_executor|tools)(\..+)?))?)$/;

const installConsentItem = (name: string): ConsentItem => ({ action: "install", package: name });

function requirementsIn(root: Component): Requirement[] {
  const sources = allComponents(root).flatMap(({ component }) => {
    const config = findKind(component.provider) === pythonTool && parseConfig(pythonTool, component.config).data;
    return config ? [...importStatements(config), config.source_code] : [];
  });
  const imports = importsInAll(sources);
  const listed = allComponents(root).flatMap(({ component }) => packagesOf(component));
  return [...requirementsOf(imports.filter((name) => !STAND_INS.test(name))), ...requirementsNamed(listed)];
}

/** Every install that the team's tools could need, on any machine. It only parses. */
export function possibleInstalls(team: Component): ConsentItem[] {
  return requirementsIn(team).map((requirement) => installConsentItem(requirement.package));
}

/** The installs that they need on this one. It runs none of the team's code, but may start the sandbox's probe. */
export async function neededInstalls(team: Component, appdir: string): Promise<ConsentItem[]> {
  return (await missingPackages(requirementsIn(team), appdir)).map(installConsentItem);
}

/**
 * Installs what the tool lacks and has consent for. If something is still missing, says what and why: the tool may yet
 * do without it.
 */
export async function providePackages(context: ToolContext): Promise<TeamwrightError | undefined> {
  const { tool, consent, signal, workspace } = context;
  const requirements = requirementsIn(tool);
  const missing = await missingPackages(requirements, workspace.appdir);
  if (!missing.length) return undefined;
  const refused = missing.filter((name) => !allows(consent, installConsentItem(name)));
  if (refused.length) {
    return new TeamwrightError(
      "consent_required",
      `It needs these Python packages: ${refused.join(", ")}; allow their install in the team's review, or with --trust on the command line.`,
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
