import Link from "next/link";
import type { ReactNode } from "react";

/** Leads to the Library's form for this model's price. */
export function PriceLink({ model, children }: { model: string; children: ReactNode }): ReactNode {
  return (
    <Link
      href={`/library/prices?${new URLSearchParams({ model })}`}
      prefetch={false}
      title={`Set a price for ${model}`}
      className="text-accent-ink underline underline-offset-2"
    >
      {children}
    </Link>
  );
}
