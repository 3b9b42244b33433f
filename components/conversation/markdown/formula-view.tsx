"use client";

import { clsx } from "clsx";
import { memo, type ReactNode, useEffect } from "react";
import { create } from "zustand";
import type { Formula } from "./formulas";

const useTypesetter = create<Partial<typeof import("./typeset")>>(() => ({}));

async function loadTypesetter(): Promise<void> {
  if (useTypesetter.getState().typeset) return;
  const { typeset } = await import("./typeset");
  useTypesetter.setState({ typeset });
}

/** It is shown as written until it is typeset, and whenever it cannot be. */
export const FormulaView = memo(function FormulaView({ source, ...formula }: Formula & { source: string }): ReactNode {
  const { html, problem } = useTypesetter((state) => state.typeset)?.(formula) ?? {};
  useEffect(() => {
    loadTypesetter().catch(console.error);
  }, []);
  const className = clsx("formula", formula.isDisplay && "formula-display");
  // biome-ignore lint/security/noDangerouslySetInnerHtml: KaTeX escapes the formula's text
  if (html) return <span dir="ltr" className={className} dangerouslySetInnerHTML={{ __html: html }} />;
  return (
    <span dir="ltr" title={problem} className={clsx(className, "whitespace-pre-wrap font-mono text-sm")}>
      {source}
    </span>
  );
});
