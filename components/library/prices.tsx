"use client";

import { Coins, X } from "lucide-react";
import { useRouter, useSearchParams } from "next/navigation";
import type { ReactNode } from "react";
import type { Outcome } from "@/lib/config/errors";
import type { Price } from "@/lib/config/prices";
import { IconButton } from "../ui/button";
import { fetchOutcome, reported } from "../ui/call-server";
import { Input } from "../ui/form";
import { AddForm, Row, Section } from "./section";

const RATE = { type: "number", min: 0, step: "any", required: true, className: "max-w-36" } as const;

function save(field: (name: string) => string): Promise<Outcome<unknown>> {
  const price = { model: field("model"), input: Number(field("input")), output: Number(field("output")) };
  return fetchOutcome("/api/prices", { method: "PUT", body: JSON.stringify(price) });
}

/** `?model=` fills in the form, for the links that lead here from an unknown cost. */
export function Prices({ prices }: { prices: Price[] }): ReactNode {
  const router = useRouter();
  const asked = useSearchParams().get("model") ?? "";
  const isAsked = asked !== "" && !prices.some(({ model }) => model === asked);

  async function remove(model: string): Promise<void> {
    await reported(fetchOutcome(`/api/prices?${new URLSearchParams({ model })}`, { method: "DELETE" }));
    router.refresh();
  }

  return (
    <Section
      title="Prices"
      help="Well-known models are priced from a built-in list. Set a price for any other, or to replace the list's, in US dollars per million tokens; use 0 for a free model. It also prices earlier calls whose cost was unknown."
    >
      {prices.map(({ model, input, output }) => (
        <Row key={model} icon={<Coins />} name={model} note={`$${input} in · $${output} out`}>
          <IconButton label={`Remove the price of ${model}`} onClick={() => remove(model)}>
            <X />
          </IconButton>
        </Row>
      ))}
      <AddForm key={String(isAsked)} action="Set price" onAdd={save}>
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
          aria-label="Dollars per million tokens in"
          placeholder="$ per 1M in"
          autoFocus={isAsked}
        />
        <Input {...RATE} name="output" aria-label="Dollars per million tokens out" placeholder="$ per 1M out" />
      </AddForm>
    </Section>
  );
}
