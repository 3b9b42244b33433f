import { diagnose, isError } from "@/lib/config/diagnostics";
import { exportComponent } from "@/lib/config/export";
import { toPythonScript } from "@/lib/config/python-script";
import { EXIT } from "./exit-status";
import { formatDiagnostic, readTeamFile } from "./files";

export async function exportFile(file: string, options: { format: "json" | "python" }): Promise<number> {
  const { component, notes } = await readTeamFile(file);
  const exported = exportComponent(component);
  for (const text of [...notes, ...exported.warnings]) console.error(`warning: ${text}`);
  for (const problem of diagnose(component).filter(isError))
    console.error(formatDiagnostic({ ...problem, severity: "warning" }));
  process.stdout.write(
    options.format === "python"
      ? toPythonScript(exported.component)
      : `${JSON.stringify(exported.component, null, 2)}\n`,
  );
  return EXIT.done;
}
