"use client";

import { List, LoaderCircle } from "lucide-react";
import { type ReactNode, useState } from "react";
import type { AnswerOf } from "@/lib/api/types";
import type { Failure } from "@/lib/base/errors";
import { type Connection, PRESETS, presetOf } from "@/lib/config/connections/connection";
import { call } from "../api/call";
import { useRequestSignal } from "../api/use-request-signal";
import { Button } from "../ui/button";
import { Input, Labelled } from "../ui/form";
import { useAction } from "../ui/use-action";

interface ModelNameFieldProps {
  connection: Connection;
  onType(model: string): void;
  onChoose(fields: Pick<Connection, "model" | "baseUrl">): void;
  /** The address or the key is at fault then, so it is not shown under this field. */
  onFailure(failure: Failure | undefined): void;
}

/** The server is asked for its models only on request, since that sends it the key. */
export function ModelNameField({ connection, onType, onChoose, onFailure }: ModelNameFieldProps): ReactNode {
  const [asked, setAsked] = useState<{ question: string; typed: string; listing: AnswerOf<"listServerModels"> }>();
  const { model, contextWindow: _window, seesImages: _vision, ...server } = connection;
  const question = JSON.stringify(server);
  const listing = asked?.question === question ? asked.listing : undefined;
  // Only what is typed once the list is there narrows it.
  const filter = model === asked?.typed ? "" : model.trim().toLowerCase();
  const offered = listing?.models.filter((name) => name.toLowerCase().includes(filter)) ?? [];

  const request = useRequestSignal(question);
  const [ask, isAsking] = useAction(async () => {
    const signal = request.next();
    const { value, error } = await call("listServerModels", server, { signal });
    if (signal.aborted) return;
    onFailure(error);
    setAsked(value && { question, typed: model, listing: value });
  });

  function choose(name: string): void {
    onChoose({ model: name, baseUrl: listing?.correctedUrl ?? connection.baseUrl });
    setAsked(undefined);
  }

  const notes = (
    <>
      {listing?.models.length === 0 && (
        <output className="block text-muted text-sm">
          The server has no models; load or pull one, then ask again.
        </output>
      )}
      {offered.length > 0 && (
        <ul aria-label="The server's models" className="max-h-36 overflow-y-auto rounded-md border p-1">
          {offered.map((name) => (
            <li key={name}>
              <button
                type="button"
                className="block w-full truncate rounded px-1.5 py-1 text-left -outline-offset-2 hover:bg-hover"
                onClick={() => choose(name)}
              >
                {name}
              </button>
            </li>
          ))}
        </ul>
      )}
    </>
  );

  return (
    <Labelled label={connection.protocol === "azure" ? "Deployment" : "Model name"} problems={notes}>
      {(control) => (
        <div className="flex gap-2">
          <Input
            {...control}
            required
            pattern=".*\S.*"
            value={model}
            placeholder={PRESETS[presetOf(connection)].example}
            onChange={({ target }) => onType(target.value)}
          />
          <Button className="h-8" disabled={isAsking} onClick={() => ask()}>
            {isAsking ? <LoaderCircle className="animate-spin" /> : <List />} List models
          </Button>
        </div>
      )}
    </Labelled>
  );
}
