"use client";

import { LoaderCircle, RefreshCw } from "lucide-react";
import { useRouter } from "next/navigation";
import { type ReactNode, useState } from "react";
import type { FetchedList } from "@/lib/protocol/prices";
import { call } from "../api/call";
import { Button } from "../ui/button";
import { formatCount } from "../ui/format";
import { Section } from "../ui/section";
import { useAction } from "../ui/use-action";

/** In UTC, so that the server and the browser write the same. */
function describe({ fetchedAt, source, models }: FetchedList): string {
  const time = `${fetchedAt.slice(0, 10)} at ${fetchedAt.slice(11, 16)} UTC`;
  return `Fetched from ${source} on ${time}. It has ${formatCount(models, "model")}.`;
}

export function PriceList({ fetched }: { fetched: FetchedList | null }): ReactNode {
  const router = useRouter();
  const [problem, setProblem] = useState<string>();
  const [refresh, isFetching] = useAction(async () => {
    setProblem(undefined);
    const { error } = await call("refreshPriceList", {});
    setProblem(error?.message);
    if (!error) router.refresh();
  });

  return (
    <Section
      title="Price list"
      help="The prices and context windows of hosted models, from genai-prices. It is fetched only when you ask."
    >
      <div className="py-2 pr-2.5 pl-4">
        <div className="flex flex-wrap items-center gap-x-3 gap-y-2">
          <output className="min-w-0 grow basis-48 wrap-anywhere">
            {fetched ? describe(fetched) : "This list came with Teamwright, and may lack the newest models."}
          </output>
          <Button className="h-8" disabled={isFetching} onClick={refresh}>
            {isFetching ? <LoaderCircle className="animate-spin" /> : <RefreshCw />} Refresh the list
          </Button>
        </div>
        {problem && (
          <p role="alert" className="mt-1.5 text-danger text-sm wrap-anywhere">
            {problem}
          </p>
        )}
      </div>
    </Section>
  );
}
