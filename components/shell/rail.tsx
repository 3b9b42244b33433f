"use client";

import { Library, MessageSquare, SunMoon, Workflow } from "lucide-react";
import Link from "next/link";
import { usePathname } from "next/navigation";
import { useTheme } from "next-themes";
import type { ReactNode } from "react";
import { Tip } from "../ui/tip";

const ITEM =
  "grid size-8 place-items-center rounded-lg text-muted transition hover:bg-hover hover:text-ink aria-[current=page]:bg-accent-soft aria-[current=page]:text-accent-ink [&_svg]:size-4";

export function Rail(): ReactNode {
  const [, section] = usePathname().split("/");
  const { resolvedTheme, setTheme } = useTheme();
  const places = [
    { href: "/", label: "Teams", icon: <Workflow />, isCurrent: section === "" || section === "teams" },
    {
      href: "/sessions",
      label: "Playground",
      icon: <MessageSquare />,
      isCurrent: section === "sessions" || section === "compare",
    },
    { href: "/library", label: "Library", icon: <Library />, isCurrent: section === "library" },
  ];
  return (
    <nav aria-label="Main" className="flex w-12 shrink-0 flex-col items-center gap-1.5 border-r py-2.5">
      <span aria-hidden className="mb-2 grid size-7 place-items-center rounded-lg bg-ink font-semibold text-page">
        T
      </span>
      {places.map(({ href, label, icon, isCurrent }) => (
        <Tip key={href} text={label} side="right">
          <Link
            href={href}
            prefetch={false}
            aria-label={label}
            aria-current={isCurrent ? "page" : undefined}
            className={ITEM}
          >
            {icon}
          </Link>
        </Tip>
      ))}
      <Tip text="Light or dark" side="right">
        <button
          type="button"
          aria-label="Switch between light and dark"
          onClick={() => setTheme(resolvedTheme === "dark" ? "light" : "dark")}
          className={`${ITEM} mt-auto`}
        >
          <SunMoon />
        </button>
      </Tip>
    </nav>
  );
}
