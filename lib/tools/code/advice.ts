import { requirementsOf } from "@/lib/sandbox/packages/requirements";

const MISSING_MODULE = /^ModuleNotFoundError: No module named '([\w.]{1,100})'/m;
const PIP_INSTALL = /\bpip3? install\b/;

export interface FailedRun {
  code: string;
  output: string;
  /** Completes “Ask the user to …”. */
  remedyFor(name: string): string;
}

/** What the model, and whoever reads along, can do about a package that is not there. */
export function packageAdvice({ code, output, remedyFor }: FailedRun): string | undefined {
  const names = MISSING_MODULE.exec(output)?.slice(1) ?? [];
  // Python names a part of a package only when the package itself is there.
  const missing = requirementsOf(names).find(({ module }) => names.includes(module));
  if (missing) {
    return `The package ${missing.package} is not installed. Do without it, or ask the user to ${remedyFor(missing.package)}.`;
  }
  if (!PIP_INSTALL.test(code) || output.includes("Traceback (most recent call last)")) return undefined;
  return `If pip could not install a package, do without it, or ask the user to ${remedyFor("NAME")}.`;
}
