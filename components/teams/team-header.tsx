"use client";

import { ChevronRight } from "lucide-react";
import Link from "next/link";
import { useRouter } from "next/navigation";
import type { ReactNode } from "react";
import { toast } from "sonner";

const TABS = { Build: "", Evaluate: "/evaluate" };

interface TeamHeaderProps {
  teamId: string;
  tab: keyof typeof TABS;
  title: ReactNode;
  status?: ReactNode;
  /** Another tab opens only once this has answered true, so that it shows and runs the latest edit. */
  save?(): Promise<boolean>;
  /** The tab's own buttons. */
  children: ReactNode;
}

export function TeamHeader({ teamId, tab, title, status, save, children }: TeamHeaderProps): ReactNode {
  const router = useRouter();

  async function open(href: string): Promise<void> {
    if (!save || (await save())) router.push(href);
    else toast.error("Your last edits are not saved yet. The other tab opens once they are, so that it has them.");
  }

  return (
    <header className="flex shrink-0 items-center gap-x-2 border-b px-2.5 max-lg:flex-wrap md:px-4">
      <div className="flex h-11.75 min-w-0 flex-1 items-center gap-2">
        <Link href="/" prefetch={false} className="text-muted hover:text-ink max-sm:hidden">
          Teams
        </Link>
        <ChevronRight className="text-faint max-sm:hidden" />
        <h1 className="flex min-w-0 font-semibold">{title}</h1>
        {status}
      </div>
      <nav aria-label="Team" className="inline-flex rounded-lg border bg-sunken p-0.5">
        {Object.entries(TABS).map(([name, path]) => (
          <Link
            key={name}
            href={`/teams/${teamId}${path}`}
            prefetch={false}
            data-tab={name}
            aria-current={name === tab ? "page" : undefined}
            onNavigate={(event) => {
              event.preventDefault();
              if (name !== tab) void open(`/teams/${teamId}${path}`);
            }}
            className="flex h-6 items-center rounded-md px-2.5 font-medium text-muted transition hover:text-ink aria-[current]:bg-raised aria-[current]:text-ink aria-[current]:shadow-card aria-[current]:ring-1 aria-[current]:ring-line"
          >
            {name}
          </Link>
        ))}
      </nav>
      <div className="flex items-center justify-end gap-1 sm:gap-1.5 max-lg:w-full max-lg:flex-wrap max-lg:pb-2 md:gap-2 lg:flex-1">
        {children}
      </div>
    </header>
  );
}
