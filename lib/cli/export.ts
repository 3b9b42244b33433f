import { exportComponent } from "@/lib/config/io/export";
import { teamAround } from "@/lib/config/io/import";
import { toPythonScript } from "@/lib/config/io/python-script";
import { formatJson } from "@/lib/config/parse/numbers";
import { diagnose, isError } from "@/lib/config/validate/diagnostics";
import { EXIT } from "./exit-status";
import { formatDiagnostic, printWarnings, readChosen } from "./files";

interface ExportOptions {
  format: "json" | "python";
  team?: string;
}

/** A model exports as itself, except to a script, which needs something to run. */
export async function exportFile(file: string, { format, team }: ExportOptions): Promise<number> {
  const { type, component } = await readChosen(file, team);
  const document = type === "model" && format === "python" ? teamAround(component) : { component, notes: [] };
  const exported = exportComponent(document.component);
  printWarnings([...document.notes, ...exported.warnings]);
  for (const problem of diagnose(component, [type]).filter(isError))
    console.error(formatDiagnostic({ ...problem, severity: "warning" }));
  process.stdout.write(
    format === "python" ? toPythonScript(exported.component) : `${formatJson(exported.component)}\n`,
  );
  return EXIT.done;
}
