"use client";

import { LoaderCircle, Search } from "lucide-react";
import type { ReactNode } from "react";
import type { Connection } from "@/lib/config/connections/connection";
import { Button } from "../ui/button";
import { Input, Labelled, Select } from "../ui/form";
import type { AbilityLookup } from "./use-ability-lookup";

interface AbilityFieldsProps {
  connection: Connection;
  lookup: AbilityLookup;
  onChange(fields: Partial<Connection>): void;
}

export function AbilityFields({ connection, lookup, onChange }: AbilityFieldsProps): ReactNode {
  const { protocol, model, contextWindow, seesImages } = connection;
  const isOllama = protocol === "ollama";
  const help = isOllama
    ? "In tokens. A larger window takes more memory."
    : "In tokens. Empty means the figure in the price list.";
  return (
    <div>
      <div className="flex flex-wrap items-end gap-2">
        <div className="grow basis-28">
          <Labelled label="Context window">
            {(control) => (
              <Input
                {...control}
                type="number"
                min={1}
                value={contextWindow ?? ""}
                placeholder={isOllama ? "Ollama's default" : "Automatic"}
                onChange={({ target }) => onChange({ contextWindow: target.value ? Number(target.value) : null })}
              />
            )}
          </Labelled>
        </div>
        <div className="grow basis-28">
          <Labelled label="Sees images">
            {(control) => (
              <Select
                {...control}
                value={String(seesImages ?? "")}
                onChange={({ target }) => onChange({ seesImages: target.value ? target.value === "true" : null })}
              >
                <option value="">Automatic</option>
                <option value="true">Yes</option>
                <option value="false">No</option>
              </Select>
            )}
          </Labelled>
        </div>
        <Button className="h-8" disabled={lookup.isAsking || !model.trim()} onClick={() => lookup.lookUp(connection)}>
          {lookup.isAsking ? <LoaderCircle className="animate-spin" /> : <Search />} Look up
        </Button>
      </div>
      <p aria-live="polite" className="mt-1 text-muted text-sm wrap-anywhere">
        {lookup.note ?? help}
      </p>
    </div>
  );
}
