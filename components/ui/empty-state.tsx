import type { ReactNode } from "react";

interface EmptyStateProps {
  icon: ReactNode;
  title: string;
  text: string;
  children?: ReactNode;
}

export function EmptyState({ icon, title, text, children }: EmptyStateProps): ReactNode {
  return (
    <div className="m-auto flex max-w-sm flex-col items-center p-6 text-center">
      <span className="mb-3 grid size-9 place-items-center rounded-lg border bg-subtle text-muted [&_svg]:size-4">
        {icon}
      </span>
      <p className="font-semibold text-lg wrap-anywhere">{title}</p>
      <p className="mt-0.5 text-balance text-muted">{text}</p>
      {children && <div className="mt-4">{children}</div>}
    </div>
  );
}
