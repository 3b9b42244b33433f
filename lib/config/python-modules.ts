// The Python modules that a team carries for its code to import: the outermost envelope's `teamwright.modules`.
import { z } from "zod";
import { isObject, type Path } from "@/lib/base/json";
import { type Component, extensionOf } from "./component";
import { STANDARD_LIBRARY } from "./parse/python-standard-library";
import { syntaxProblemIn } from "./parse/python-syntax";

/** Each module's source, under the name by which it is imported. */
export type PythonModules = ReadonlyMap<string, string>;

const MODULE_NAME = /^(?=.{1,200}$)[A-Za-z_]\w*(\.[A-Za-z_]\w*)*$/;
const MOST_MODULES = 200;
/** Python or the sandbox loads these by itself. */
const RESERVED = ["channel", "function_tool", "notebook", "sitecustomize", "usercustomize", "teamwright_charts"];

export const modulesSchema = z
  .record(z.string(), z.string().meta({ widget: "code", language: "python" }))
  .nullish()
  .meta({
    title: "Modules",
    description: "All of this team's Python can import these. A module named pricing is used with “import pricing”.",
    group: "Python modules",
  });

export function topLevelName(module: string): string {
  return module.replace(/\..*/s, "");
}

function nameProblem(name: string): string | undefined {
  if (name.endsWith(".py")) return `Name the module as it is imported: “${name.slice(0, -3)}”, without “.py”.`;
  if (!MODULE_NAME.test(name))
    return `Python cannot import “${name}”; use letters, digits and underscores, and a dot after a package's name.`;
  const top = topLevelName(name);
  const isTaken = STANDARD_LIBRARY.has(top) || RESERVED.includes(top) || /(^|\.)__/.test(name);
  return isTaken ? `Python or its sandbox uses the name “${name}” already; rename the module.` : undefined;
}

function writtenModules(team: Component): [name: string, source: string][] {
  const { modules } = extensionOf(team);
  return Object.entries(isObject(modules) ? modules : {}).flatMap(([name, source]) =>
    typeof source === "string" ? [[name, source]] : [],
  );
}

/** A name becomes a file's path, so one that is not valid is left out. */
export function modulesOf(team: Component | undefined): PythonModules {
  return new Map(team && writtenModules(team).filter(([name]) => !nameProblem(name)));
}

/** Where a module's file is. One that has others below it is a package. */
export function fileOfModule(name: string, modules: PythonModules): string {
  const isPackage = [...modules.keys()].some((other) => other.startsWith(`${name}.`));
  return `${name.replaceAll(".", "/")}${isPackage ? "/__init__" : ""}.py`;
}

interface ModuleProblem {
  severity: "error" | "warning";
  path: Path;
  message: string;
}

export function moduleProblems(team: Component): ModuleProblem[] {
  const modules = writtenModules(team);
  const at = ["teamwright", "modules"];
  if (modules.length > MOST_MODULES)
    return [{ severity: "error", path: at, message: `A team carries at most ${MOST_MODULES} modules; join some.` }];
  return modules.flatMap(([name, source]): ModuleProblem[] => {
    const [path, problem] = [[...at, name], nameProblem(name)];
    if (problem) return [{ severity: "error", path, message: problem }];
    const syntax = syntaxProblemIn(source);
    return syntax ? [{ severity: "warning", path, message: `In the module ${name}: ${syntax.message}` }] : [];
  });
}
