"use client";

import { Download } from "lucide-react";
import type { ReactNode } from "react";
import type { Evaluation } from "@/lib/config/evals/evaluation";
import { callForResponse, reported } from "../../api/call";
import { Button } from "../../ui/button";
import { download, fileNameFor } from "../../ui/download";
import { Menu, MenuItem } from "../../ui/menu";

const REPORTS = [
  { format: "html", extension: "html", label: "HTML page" },
  { format: "csv", extension: "csv", label: "CSV for a spreadsheet" },
  { format: "junit", extension: "xml", label: "JUnit XML for CI" },
] as const;

export function ReportMenu({ evaluation: { id, setName } }: { evaluation: Evaluation }): ReactNode {
  async function save({ format, extension }: (typeof REPORTS)[number]): Promise<void> {
    const { value } = await reported(callForResponse("exportEvaluation", { id, format }));
    if (value) download(fileNameFor(`${setName} report`, extension), await value.blob());
  }
  return (
    <Menu
      trigger={
        <Button>
          <Download /> Report
        </Button>
      }
    >
      {REPORTS.map((report) => (
        <MenuItem key={report.format} onSelect={() => save(report)}>
          {report.label}
        </MenuItem>
      ))}
    </Menu>
  );
}
