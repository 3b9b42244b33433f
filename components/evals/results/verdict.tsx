import { clsx } from "clsx";
import { CircleCheck, CircleDashed, CircleX, TriangleAlert } from "lucide-react";
import type { ReactNode } from "react";
import type { Verdict } from "@/lib/config/evals/try-result";

const LOOKS = {
  pass: { Icon: CircleCheck, word: "Passed", color: "text-success" },
  fail: { Icon: CircleX, word: "Failed", color: "text-danger" },
  error: { Icon: TriangleAlert, word: "Error", color: "text-warning" },
  none: { Icon: CircleDashed, word: "Not run", color: "text-faint" },
};

export function verdictWord(verdict: Verdict | null): string {
  return LOOKS[verdict ?? "none"].word;
}

/** Each verdict has a shape and a name of its own, so that none depends on its colour. */
export function VerdictIcon({ verdict, className }: { verdict: Verdict | null; className?: string }): ReactNode {
  const { Icon, word, color } = LOOKS[verdict ?? "none"];
  return <Icon role="img" aria-label={word} className={clsx("size-4", color, className)} />;
}
