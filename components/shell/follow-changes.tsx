"use client";

import { focusManager } from "@tanstack/react-query";
import { useRouter } from "next/navigation";
import { type ReactNode, useEffect, useState } from "react";
import { useHasOpenDialog } from "../ui/dialog";

/**
 * Renders its page on the server again when another tab has changed something, or the user has come back. It waits for
 * an open dialog, which would go with the row that opened it.
 */
export function FollowChanges(): ReactNode {
  const router = useRouter();
  const hasOpenDialog = useHasOpenDialog();
  const [isStale, setIsStale] = useState(false);
  useEffect(() => focusManager.subscribe(setIsStale), []);
  useEffect(() => {
    if (!isStale || hasOpenDialog) return;
    setIsStale(false);
    router.refresh();
  }, [isStale, hasOpenDialog, router]);
  return null;
}
