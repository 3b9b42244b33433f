"use client";

import { Braces, Code, Download } from "lucide-react";
import type { ReactNode } from "react";
import { toast } from "sonner";
import { teamName } from "@/lib/config/component";
import { diagnose, isError } from "@/lib/config/diagnostics";
import { exportComponent } from "@/lib/config/export";
import { formatJson } from "@/lib/config/files/numbers";
import { toPythonScript } from "@/lib/config/python-script";
import { Button } from "../ui/button";
import { formatCount } from "../ui/format";
import { Menu, MenuItem } from "../ui/menu";
import { useBuilderStore } from "./store";

function download(name: string, text: string): void {
  const link = Object.assign(document.createElement("a"), {
    href: URL.createObjectURL(new Blob([text])),
    download: name,
  });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

/** Exports in the browser, so that it works even when a save has failed. */
export function ExportMenu(): ReactNode {
  const store = useBuilderStore();

  function exportAs(extension: "json" | "py"): void {
    const team = store.getState().document;
    const { component, warnings } = exportComponent(team);
    const stem = teamName(team)
      .toLowerCase()
      .replace(/[^\p{L}\p{N}]+/gu, "-")
      .replace(/^-|-$/g, "");
    const name = `${stem || "team"}.${extension}`;
    download(name, extension === "py" ? toPythonScript(component) : `${formatJson(component)}\n`);
    const errors = diagnose(team).filter(isError).length;
    const notes = errors ? [`The team has ${formatCount(errors, "problem")} here.`, ...warnings] : warnings;
    if (notes.length)
      toast.warning(`Exported ${name}`, {
        description: notes.map((note) => <p key={note}>{note}</p>),
        duration: 15_000,
      });
  }

  return (
    <Menu
      trigger={
        <Button>
          <Download /> Export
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
  );
}
