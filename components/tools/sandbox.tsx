"use client";

import { Check, Minus, ShieldCheck, TriangleAlert } from "lucide-react";
import type { ReactNode } from "react";
import { useOperation } from "../api/queries";
import { Section } from "../ui/section";

/** Finding out starts a probe on the server, so it is asked for only where it is shown. */
export function useSandbox() {
  return useOperation("describeSandbox", {});
}

function Facts({ title, icon, facts }: { title: string; icon: ReactNode; facts: string[] }): ReactNode {
  if (!facts.length) return null;
  return (
    <div className="px-4 py-3">
      <h3 className="mb-1 font-medium">{title}</h3>
      <ul className="grid gap-1 text-muted">
        {facts.map((fact) => (
          <li key={fact} className="flex gap-2.5 *:mt-0.75">
            {icon}
            {fact}
          </li>
        ))}
      </ul>
    </div>
  );
}

export function SandboxDetails(): ReactNode {
  const { data: sandbox, error } = useSandbox();
  return (
    <Section
      title="Sandbox"
      help="Python functions and the code that models write run here, never on the bare machine."
    >
      {sandbox ? (
        <>
          <div className="flex gap-2.5 px-4 py-3">
            <ShieldCheck className="mt-0.75 text-accent-ink" />
            <p>
              <span className="font-medium">{sandbox.name}</span>
              {sandbox.reason && <span className="block text-muted">{sandbox.reason}</span>}
            </p>
          </div>
          <Facts title="What it stops" icon={<Check />} facts={sandbox.stops} />
          <Facts
            title="What it does not stop"
            icon={<TriangleAlert className="text-warning" />}
            facts={sandbox.doesNotStop}
          />
          <Facts title="What code cannot do in it" icon={<Minus />} facts={sandbox.lacks} />
        </>
      ) : (
        <p className={`px-4 py-3 ${error ? "text-danger" : "text-muted"}`}>
          {error?.message ?? "Checking this machine…"}
        </p>
      )}
    </Section>
  );
}
