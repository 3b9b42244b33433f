"use client";

import type { ReactNode } from "react";
import { CopyButton } from "./copy-button";

export function CodeBox({ label, code }: { label: string; code: string }): ReactNode {
  return (
    <div className="flex items-start rounded-lg border bg-sunken">
      <pre className="min-w-0 grow whitespace-pre-wrap px-3 py-2.5 font-mono text-sm wrap-anywhere">{code}</pre>
      <div className="p-1.5 pl-0">
        <CopyButton label={label} text={code} />
      </div>
    </div>
  );
}
