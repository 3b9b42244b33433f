"use client";

import { LoaderCircle } from "lucide-react";
import { type FormEvent, type MouseEvent, type ReactNode, useState, useTransition } from "react";
import { type Component, textOf } from "@/lib/config/component";
import type { Connection } from "@/lib/config/connect-model";
import type { Failure } from "@/lib/config/errors";
import { openAiModel } from "@/lib/config/kinds/models";
import { isKind } from "@/lib/config/registry";
import { allComponents } from "@/lib/config/walk";
import type { ConnectionResult } from "@/lib/studio/views";
import { Button } from "../ui/button";
import { fetchOutcome } from "../ui/call-server";
import { Callout } from "../ui/callout";
import { Dialog, DialogActions } from "../ui/dialog";
import { Input, Labelled } from "../ui/form";
import { Segments } from "../ui/segments";

const PRESETS = {
  OpenAI: { baseUrl: "", example: "gpt-4.1-mini" },
  Ollama: { baseUrl: "http://localhost:11434/v1", example: "qwen3" },
  "LM Studio": { baseUrl: "http://localhost:1234/v1", example: "the model that is loaded" },
  OpenRouter: { baseUrl: "https://openrouter.ai/api/v1", example: "openai/gpt-4.1-mini" },
  Other: { baseUrl: "http://localhost:8080/v1", example: "the name that the server knows it by" },
};

const TONES = { ready: "success", no_tools: "warning", failed: "error" } as const;

type Preset = keyof typeof PRESETS;
const PRESET_NAMES = Object.keys(PRESETS) as Preset[];

/** The team's present model, so that correcting one field does not mean typing the others again. */
function presentConnection(team: Component | undefined): Connection {
  const config = team && allComponents(team).find(({ component }) => isKind(component, openAiModel))?.component.config;
  return {
    protocol: "openai",
    model: textOf(config?.model) ?? PRESETS.OpenAI.example,
    baseUrl: textOf(config?.base_url) ?? "",
    apiKey: "",
  };
}

interface ConnectDialogProps {
  team: Component | undefined;
  description: string;
  action: string;
  onConnect(connection: Connection): Promise<Failure | undefined>;
  onClose(): void;
}

export function ConnectDialog({ team, description, action, onConnect, onClose }: ConnectDialogProps): ReactNode {
  const [connection, setConnection] = useState(() => presentConnection(team));
  const [failure, setFailure] = useState<Failure>();
  const [tested, setTested] = useState<ConnectionResult>();
  const [isBusy, startWork] = useTransition();
  const preset = PRESET_NAMES.find((name) => PRESETS[name].baseUrl === connection.baseUrl.trim()) ?? "Other";

  function change(fields: Partial<Connection>): void {
    setConnection({ ...connection, ...fields });
    setTested(undefined);
  }

  const bind = (name: "model" | "baseUrl" | "apiKey") => ({
    value: connection[name],
    onChange: ({ target }: { target: { value: string } }) => change({ [name]: target.value }),
  });

  function choose(name: Preset): void {
    change({ baseUrl: PRESETS[name].baseUrl, model: name === "OpenAI" ? PRESETS.OpenAI.example : "", apiKey: "" });
  }

  function test({ currentTarget }: MouseEvent<HTMLButtonElement>): void {
    if (!currentTarget.form?.reportValidity()) return;
    startWork(async () => {
      const { value, error } = await fetchOutcome<ConnectionResult>("/api/models/test", {
        method: "POST",
        body: JSON.stringify(connection),
      });
      setTested(value);
      setFailure(error);
    });
  }

  function submit(event: FormEvent): void {
    event.preventDefault();
    startWork(async () => setFailure(await onConnect(connection)));
  }

  return (
    <Dialog title="Connect a model" description={description} onClose={onClose}>
      <form onSubmit={submit}>
        <div className="grid grid-cols-1 gap-3.5">
          <Segments label="Service" options={PRESET_NAMES} value={preset} onChange={choose} />
          <Labelled label="Base URL" help="Any server that speaks OpenAI's protocol. Empty means OpenAI.">
            {(control) => (
              <Input
                {...control}
                {...bind("baseUrl")}
                pattern="\s*https?://.+"
                title="A full address, such as http://localhost:11434/v1"
                placeholder="https://api.openai.com/v1"
              />
            )}
          </Labelled>
          <Labelled label="Model name">
            {(control) => <Input {...control} {...bind("model")} required placeholder={PRESETS[preset].example} />}
          </Labelled>
          <Labelled
            label="API key"
            help="Stored encrypted on this machine, and never exported. Local servers need none."
          >
            {(control) => <Input {...control} {...bind("apiKey")} type="password" />}
          </Labelled>
          {tested && (
            <Callout
              tone={TONES[tested.status]}
              actions={
                tested.correctedUrl && (
                  <Button onClick={() => change({ baseUrl: tested.correctedUrl })}>Use that address</Button>
                )
              }
            >
              {tested.message}
            </Callout>
          )}
          {failure && <Callout tone="error">{failure.message}</Callout>}
        </div>
        <DialogActions>
          <Button className="mr-auto" disabled={isBusy} onClick={test}>
            {isBusy && <LoaderCircle className="animate-spin" />} Test the connection
          </Button>
          <Button onClick={onClose}>Cancel</Button>
          <Button type="submit" variant="primary" disabled={isBusy}>
            {action}
          </Button>
        </DialogActions>
      </form>
    </Dialog>
  );
}
