"use client";

import { clsx } from "clsx";
import { CircleAlert, TriangleAlert } from "lucide-react";
import type { ReactNode } from "react";
import { applyFix, type Diagnostic, isError } from "@/lib/config/diagnostics";
import { componentAt } from "@/lib/config/walk";
import { titleOf } from "../teams/appearance";
import { Button } from "../ui/button";
import { formatCount } from "../ui/format";
import { Menu, MenuItem } from "../ui/menu";
import { useBuilder } from "./store";

function SeverityIcon({ problem, className }: { problem: Diagnostic; className?: string }): ReactNode {
  return isError(problem) ? (
    <CircleAlert className={clsx("text-danger", className)} />
  ) : (
    <TriangleAlert className={clsx("text-warning", className)} />
  );
}

export function ProblemLine({ problem, clamp }: { problem: Diagnostic; clamp?: boolean }): ReactNode {
  return (
    <p className={clsx("flex gap-1.5 text-sm", isError(problem) ? "text-danger" : "text-warning")}>
      <SeverityIcon problem={problem} className="mt-0.5" />
      <span className={clsx("min-w-0 wrap-anywhere", clamp && "line-clamp-2")}>{problem.message}</span>
    </p>
  );
}

/** The edit that a problem offers, if it has one. */
export function FixButton({ problem: { fix } }: { problem: Diagnostic }): ReactNode {
  const edit = useBuilder((state) => state.edit);
  if (!fix) return null;
  return (
    <Button className="max-w-full" onClick={() => edit((document) => applyFix(document, fix))}>
      <span className="truncate">{fix.label}</span>
    </Button>
  );
}

/** Every problem in the team, each leading to the component that has it. */
export function ProblemsMenu(): ReactNode {
  const diagnostics = useBuilder((state) => state.diagnostics);
  const document = useBuilder((state) => state.document);
  const select = useBuilder((state) => state.select);
  const worst = diagnostics.find(isError) ?? diagnostics[0];
  if (!worst) return null;
  return (
    <Menu
      trigger={
        <Button className={isError(worst) ? "text-danger" : "text-warning"}>
          <SeverityIcon problem={worst} /> {formatCount(diagnostics.length, "problem")}
        </Button>
      }
    >
      {diagnostics.map((problem) => (
        <MenuItem
          key={`${problem.path}${problem.message}`}
          icon={<SeverityIcon problem={problem} />}
          onSelect={() => select(problem.owner)}
        >
          <span className="block font-medium">{titleOf(componentAt(document, problem.owner) ?? document)}</span>
          <span className="text-muted">{problem.message}</span>
        </MenuItem>
      ))}
    </Menu>
  );
}
