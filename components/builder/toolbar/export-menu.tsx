"use client";

import { Braces, Code, Download } from "lucide-react";
import type { ReactNode } from "react";
import { teamName } from "@/lib/config/component";
import { exportComponent } from "@/lib/config/io/export";
import { toPythonScript } from "@/lib/config/io/python-script";
import { formatJson } from "@/lib/config/parse/numbers";
import { diagnose, isError } from "@/lib/config/validate/diagnostics";
import { Button } from "../../ui/button";
import { download, fileNameFor } from "../../ui/download";
import { formatCount } from "../../ui/format";
import { Menu, MenuItem } from "../../ui/menu";
import { useExportWarnings } from "../../ui/use-export-warnings";
import { useBuilderStore } from "../store";

/** Exports in the browser, so that it works even when a save has failed. */
export function ExportMenu(): ReactNode {
  const store = useBuilderStore();
  const exportWarnings = useExportWarnings();

  function exportAs(extension: "json" | "py"): void {
    const team = store.getState().document;
    const { component, warnings } = exportComponent(team);
    const name = fileNameFor(teamName(team), extension);
    download(name, extension === "py" ? toPythonScript(component) : `${formatJson(component)}\n`);
    const errors = diagnose(team).filter(isError).length;
    const notes = errors ? [`The team has ${formatCount(errors, "problem")} here.`, ...warnings] : warnings;
    exportWarnings.warn(name, notes);
  }

  return (
    <>
      <Menu
        trigger={
          <Button className="max-sm:w-7 max-sm:px-0">
            <Download /> <span className="max-sm:sr-only">Export</span>
          </Button>
        }
      >
        <MenuItem icon={<Braces />} onSelect={() => exportAs("json")}>
          AutoGen JSON
        </MenuItem>
        <MenuItem icon={<Code />} onSelect={() => exportAs("py")}>
          Python script
        </MenuItem>
      </Menu>
      {exportWarnings.dialog}
    </>
  );
}
