import { existsSync } from "node:fs";
import { register } from "node:module";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { isTeamwrightError, messageOf, TeamwrightError } from "@/lib/base/errors";
import { packageRoot } from "@/lib/package-root";
import type { Plugin } from "./definition";

function isPlugin(value: unknown): value is Plugin {
  return typeof (value as Partial<Plugin> | null | undefined)?.install === "function";
}

/** A plugin's `import … from "teamwright"` gets this very copy, wherever the file is and whatever is installed beside it. */
function shareLibrary(): void {
  const entry = JSON.stringify(pathToFileURL(join(packageRoot(), "dist", "index.js")).href);
  const hook = `export const resolve = (name, context, next) => next(name === "teamwright" ? ${entry} : name, context);`;
  register(`data:text/javascript,${encodeURIComponent(hook)}`);
}

/** Runs the file with the user's own rights, and installs every kind that it exports, alone or in a list. */
async function loadPlugin(file: string): Promise<void> {
  if (!existsSync(file))
    throw new TeamwrightError("invalid_file", `The plugin ${file} does not exist; check the path.`);
  const exported: object = await import(pathToFileURL(resolve(file)).href).catch((error: unknown) => {
    if (isTeamwrightError(error)) throw error;
    const remedy = /\.[cm]?ts$/.test(file) ? "compile it to JavaScript" : "mend it, as a JavaScript module";
    const message = `The plugin ${file} cannot be loaded (${messageOf(error)}); ${remedy}.`;
    throw new TeamwrightError("invalid_file", message, { cause: error });
  });
  const plugins = Object.values(exported).flat().filter(isPlugin);
  if (!plugins.length)
    throw new TeamwrightError(
      "invalid_file",
      `The plugin ${file} exports no kind; export what defineTool and its like return.`,
    );
  for (const plugin of plugins) plugin.install();
}

export async function loadPlugins(files: string[]): Promise<void> {
  shareLibrary();
  for (const file of files) await loadPlugin(file);
}
