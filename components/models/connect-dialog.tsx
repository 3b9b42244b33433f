"use client";

import { ToggleGroup } from "radix-ui";
import { type ReactNode, useState } from "react";
import type { Failure } from "@/lib/base/errors";
import { sameJson } from "@/lib/base/json";
import type { Component } from "@/lib/config/component";
import { type Connection, connectionOf, isSameModel } from "@/lib/config/connections/connection";
import { linkOf } from "@/lib/config/library-link";
import { allComponents } from "@/lib/config/walk";
import type { LibraryPart } from "../api/answers";
import { refreshLibrary, useLibrary } from "../parts/use-library";
import { Callout } from "../ui/callout";
import { Dialog } from "../ui/dialog";
import { CHOICE, ConnectionForm } from "./connection-form";
import { connectionFor } from "./provider-choice";

const UNTOUCHED = connectionFor("OpenAI");

/** Undefined for a model that talks to no server. */
function startFrom(model: Component): Connection | undefined {
  const connection = connectionOf(model);
  const link = linkOf(model);
  return connection && link ? { ...connection, basedOn: link.id } : connection;
}

/** The team's present model, so that correcting one field does not mean typing the others; else the one last used. */
function suggestion(team: Component | undefined, models: LibraryPart[]): Connection {
  const candidates = team ? [...allComponents(team), ...models] : [];
  const connections = candidates.flatMap(({ component }) => startFrom(component) ?? []);
  return connections.find((connection) => !sameJson(connection, UNTOUCHED)) ?? UNTOUCHED;
}

interface ConnectDialogProps {
  /** The team that will use the model. With one, the Library's models are offered too. */
  team: Component | undefined;
  description: string;
  action: string;
  onConnect(connection: Connection): Promise<Failure | undefined>;
  onClose(): void;
}

export function ConnectDialog({ team, description, action, onConnect, onClose }: ConnectDialogProps): ReactNode {
  const { models, isLoaded } = useLibrary();
  const [typed, setTyped] = useState<Connection>();
  const connection = typed ?? suggestion(team, models);
  const offered = team ? models.filter(({ component }) => connectionOf(component)) : [];
  const chosen = offered.find(
    ({ id, component }) => id === connection.basedOn && isSameModel(connectionOf(component), connection),
  );

  const twin = models.find(({ component }) => isSameModel(connectionOf(component), connection));

  async function connect(): Promise<Failure | undefined> {
    const failure = await onConnect(connection);
    void refreshLibrary();
    return failure;
  }

  // What it suggests depends on the Library, and must not change under the user's hands.
  if (!isLoaded) return null;
  return (
    <Dialog title="Connect a model" description={description} isWide onClose={onClose}>
      <ConnectionForm
        connection={connection}
        base={models.find(({ id }) => id === connection.basedOn)}
        action={action}
        notice={
          twin &&
          connection.apiKey.trim() && (
            <Callout tone="info">
              The Library has {twin.name} already. If this key is another, it is not given to other teams; to change
              theirs, edit that model in the Library.
            </Callout>
          )
        }
        onChange={setTyped}
        onSubmit={connect}
        onCancel={onClose}
      >
        {offered.length > 0 && (
          <ToggleGroup.Root
            type="single"
            aria-label="Your models"
            value={chosen?.id ?? ""}
            className="flex max-h-20 flex-wrap items-center gap-1.5 overflow-y-auto border-b p-0.5 pb-3"
          >
            <span className="mr-1 font-medium">Your models</span>
            {offered.map(({ id, name, component }) => (
              <ToggleGroup.Item
                key={id}
                value={id}
                className={`${CHOICE} max-w-64`}
                onClick={() => setTyped(startFrom(component))}
              >
                {name}
              </ToggleGroup.Item>
            ))}
          </ToggleGroup.Root>
        )}
      </ConnectionForm>
    </Dialog>
  );
}
