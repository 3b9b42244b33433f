"use client";

import dynamic from "next/dynamic";
import type { ReactNode } from "react";

const JsonEditor = dynamic(() => import("./json-editor"), {
  ssr: false,
  loading: () => <p className="m-auto text-muted">Opening the JSON…</p>,
});

/** The whole team as the JSON that AutoGen reads. */
export function JsonView(): ReactNode {
  return (
    <section aria-label="JSON" className="flex min-h-0 min-w-0 grow flex-col">
      <JsonEditor />
    </section>
  );
}
