"use client";

import { TriangleAlert } from "lucide-react";
import type { ReactNode } from "react";
import { Button } from "@/components/ui/button";
import { EmptyState } from "@/components/ui/empty-state";

export default function PageError(): ReactNode {
  return (
    <EmptyState
      icon={<TriangleAlert />}
      title="This page could not be shown"
      text="Your teams and runs are stored. Check that the studio and its database are running, then reload."
    >
      <Button variant="primary" onClick={() => location.reload()}>
        Reload
      </Button>
    </EmptyState>
  );
}
