"use client";

import { type ReactNode, useState } from "react";
import { toast } from "sonner";
import { Dialog } from "./dialog";

interface ExportWarnings {
  /** A toast shows a single warning. For several, it offers to open the dialog. */
  warn(fileName: string, warnings: string[]): void;
  dialog: ReactNode;
}

export function useExportWarnings(): ExportWarnings {
  const [shown, setShown] = useState<{ title: string; warnings: string[] }>();

  function warn(fileName: string, warnings: string[]): void {
    if (!warnings.length) return;
    const title = `Exported ${fileName}`;
    const action = { label: "Show them", onClick: () => setShown({ title, warnings }) };
    const content =
      warnings.length > 1
        ? { description: `There are ${warnings.length} warnings.`, action }
        : { description: warnings[0] };
    toast.warning(title, { ...content, duration: 15_000 });
  }

  const dialog = shown && (
    <Dialog
      title={shown.title}
      description="Read these before you use the file."
      isWide
      onClose={() => setShown(undefined)}
    >
      <ul className="grid list-disc grid-cols-1 gap-2 pl-5 wrap-anywhere">
        {shown.warnings.map((warning) => (
          <li key={warning}>{warning}</li>
        ))}
      </ul>
    </Dialog>
  );
  return { warn, dialog };
}
