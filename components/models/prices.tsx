"use client";

import { Coins, X } from "lucide-react";
import { useRouter, useSearchParams } from "next/navigation";
import type { ReactNode } from "react";
import { toast } from "sonner";
import type { Outcome } from "@/lib/base/errors";
import type { Price } from "@/lib/protocol/prices";
import { call } from "../api/call";
import { deleted } from "../api/deleted";
import { IconButton } from "../ui/button";
import { Input } from "../ui/form";
import { AddForm, Row, Section } from "../ui/section";

const RATE = { type: "number", min: 0, step: "any", className: "min-w-0 flex-1 basis-28" } as const;

function save(field: (name: string) => string): Promise<Outcome<unknown>> {
  const optional = (name: string): number | undefined => (field(name) ? Number(field(name)) : undefined);
  return call("setPrice", {
    model: field("model"),
    input: Number(field("input")),
    output: Number(field("output")),
    cacheRead: optional("cacheRead"),
    cacheWrite: optional("cacheWrite"),
  });
}

function describe({ input, output, cacheRead, cacheWrite }: Price): string {
  const rates = Object.entries({ in: input, out: output, cached: cacheRead, "to cache": cacheWrite });
  return rates.flatMap(([use, rate]) => (rate === undefined ? [] : `$${rate} ${use}`)).join(" · ");
}

/** `?model=` fills in the form, for the links that lead here from an unknown cost. */
export function Prices({ prices }: { prices: Price[] }): ReactNode {
  const router = useRouter();
  const asked = useSearchParams().get("model") ?? "";
  const isAsked = asked !== "" && !prices.some(({ model }) => model === asked);

  async function remove(model: string): Promise<void> {
    const failure = await deleted(call("deletePrice", { model }));
    if (failure) toast.error(failure.message);
    else router.refresh();
  }

  return (
    <Section
      title="Prices"
      help="Set a price for a model that the list lacks, or to replace the list's, in US dollars per million tokens; use 0 for a free model. Cached tokens without a rate cost as much as the others. It also prices earlier calls whose cost was unknown."
    >
      {prices.map((price) => (
        <Row key={price.model} icon={<Coins />} name={price.model} note={describe(price)}>
          <IconButton label={`Remove the price of ${price.model}`} onClick={() => remove(price.model)}>
            <X />
          </IconButton>
        </Row>
      ))}
      <AddForm key={String(isAsked)} action="Set price" onAdd={save}>
        <div className="flex min-w-0 grow flex-wrap gap-2">
          <Input
            name="model"
            required
            aria-label="Model name"
            placeholder="Model name"
            defaultValue={isAsked ? asked : ""}
          />
          <Input
            {...RATE}
            name="input"
            required
            aria-label="Dollars per million tokens in"
            placeholder="$ per 1M in"
            autoFocus={isAsked}
          />
          <Input
            {...RATE}
            name="output"
            required
            aria-label="Dollars per million tokens out"
            placeholder="$ per 1M out"
          />
          <Input
            {...RATE}
            name="cacheRead"
            aria-label="Dollars per million read from the cache"
            placeholder="$ cache read"
          />
          <Input
            {...RATE}
            name="cacheWrite"
            aria-label="Dollars per million written to the cache"
            placeholder="$ cache write"
          />
        </div>
      </AddForm>
    </Section>
  );
}
