import { clsx } from "clsx";
import { CircleAlert, CircleCheck, Info, TriangleAlert } from "lucide-react";
import type { ReactNode } from "react";

const TONES = {
  info: { Icon: Info, box: "bg-subtle", mark: "text-muted" },
  success: { Icon: CircleCheck, box: "bg-subtle", mark: "text-(--agent-1)" },
  warning: { Icon: TriangleAlert, box: "border-warning/30 bg-warning-soft", mark: "text-warning" },
  error: { Icon: CircleAlert, box: "border-danger/25 bg-danger-soft", mark: "text-danger" },
};

interface CalloutProps {
  tone: keyof typeof TONES;
  actions?: ReactNode;
  children: ReactNode;
}

export function Callout({ tone, actions, children }: CalloutProps): ReactNode {
  const { Icon, box, mark } = TONES[tone];
  return (
    <div
      role={tone === "error" ? "alert" : undefined}
      className={clsx("flex gap-2.5 rounded-lg border px-3 py-2.5", box)}
    >
      <Icon className={clsx("mt-0.75", mark)} />
      <div className="min-w-0 grow wrap-anywhere">
        {children}
        {actions && <div className="mt-2 flex flex-wrap gap-2">{actions}</div>}
      </div>
    </div>
  );
}
