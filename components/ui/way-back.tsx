"use client";

import { ArrowLeft } from "lucide-react";
import Link from "next/link";
import { useSearchParams } from "next/navigation";
import type { ReactNode } from "react";
import { buttonStyle } from "./button-style";

/** The page at `href` shows `WayBack`, which leads to `here`. */
export function withWayBack(href: string, here: string): string {
  return `${href}${href.includes("?") ? "&" : "?"}${new URLSearchParams({ back: here })}`;
}

export function WayBack(): ReactNode {
  const back = useSearchParams().get("back");
  if (!back || !/^\/teams\/[\w-]+\/evaluate\//.test(back)) return null;
  return (
    <Link href={back} prefetch={false} aria-label="Back to the result" className={buttonStyle("ghost")}>
      <ArrowLeft /> Result
    </Link>
  );
}
