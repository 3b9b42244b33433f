import { Search } from "lucide-react";
import Link from "next/link";
import type { ReactNode } from "react";
import { buttonStyle } from "@/components/ui/button-style";
import { EmptyState } from "@/components/ui/empty-state";

export default function NotFound(): ReactNode {
  return (
    <EmptyState
      icon={<Search />}
      title="Nothing is here"
      text="This team or session was deleted, or the address is wrong."
    >
      <Link href="/" className={buttonStyle("primary")}>
        Go to your teams
      </Link>
    </EmptyState>
  );
}
