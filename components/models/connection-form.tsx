"use client";

import { LoaderCircle } from "lucide-react";
import { ToggleGroup } from "radix-ui";
import { type FormEvent, type ReactNode, useRef, useState, useTransition } from "react";
import { textOf } from "@/lib/config/component";
import {
  type Connection,
  connectionOf,
  isSameServer,
  PRESET_NAMES,
  PRESETS,
  type PresetName,
  presetOf,
} from "@/lib/config/connection";
import type { Failure } from "@/lib/config/errors";
import { sameJson } from "@/lib/config/json";
import type { ConnectionResult } from "@/lib/studio/views";
import type { LibraryPart } from "@/lib/studio/views/library";
import { Button } from "../ui/button";
import { fetchOutcome } from "../ui/call-server";
import { Callout } from "../ui/callout";
import { DialogActions } from "../ui/dialog";
import { Input, Labelled } from "../ui/form";
import { ModelNameField } from "./model-name-field";

const TONES = { ready: "success", no_tools: "warning", failed: "error" } as const;

export const CHOICE =
  "h-7 truncate rounded-md border bg-raised px-2 font-medium text-muted transition hover:text-ink data-[state=on]:border-accent-ink data-[state=on]:bg-accent-soft data-[state=on]:text-accent-ink";

const ADDRESS_FIELDS = {
  openai: {
    label: "Base URL",
    help: "Any server that speaks OpenAI's protocol. Empty means OpenAI.",
    placeholder: "https://api.openai.com/v1",
  },
  azure: {
    label: "Endpoint",
    help: "From your resource's “Keys and Endpoint” page.",
    placeholder: "https://my-resource.openai.azure.com",
  },
  anthropic: { label: "Base URL", help: "Empty means Anthropic.", placeholder: "https://api.anthropic.com" },
  ollama: { label: "Host", help: "Empty means this computer.", placeholder: "http://127.0.0.1:11434" },
};

export function connectionFor(name: PresetName): Connection {
  const { protocol, baseUrl, example } = PRESETS[name];
  return { protocol, baseUrl, model: ["OpenAI", "Anthropic", "Gemini"].includes(name) ? example : "", apiKey: "" };
}

function keyHelp(connection: Connection, base: LibraryPart | undefined): string {
  const before = base && textOf(base.component.config.api_key) && connectionOf(base.component);
  if (!before) return "Stored encrypted on this machine, and never exported. Local servers need none.";
  return isSameServer(before, connection)
    ? "It has a saved key. Leave this empty to keep it."
    : "The saved key is for another server, so enter this one's.";
}

interface ConnectionFormProps {
  connection: Connection;
  /** The Library model that `connection.basedOn` names. */
  base: LibraryPart | undefined;
  action: string;
  /** Fields that come first. */
  children?: ReactNode;
  onChange(connection: Connection): void;
  onSubmit(): Promise<Failure | undefined>;
  onCancel(): void;
}

export function ConnectionForm(props: ConnectionFormProps): ReactNode {
  const { connection, base, action, children, onChange, onSubmit, onCancel } = props;
  const [verdict, setVerdict] = useState<{ of: Connection; result?: ConnectionResult; failure?: Failure }>();
  const [isTesting, startTesting] = useTransition();
  const [isSaving, startSaving] = useTransition();
  const form = useRef<HTMLFormElement>(null);
  const { result, failure } = verdict && sameJson(verdict.of, connection) ? verdict : {};
  const address = ADDRESS_FIELDS[connection.protocol];
  const change = (fields: Partial<Connection>): void => onChange({ ...connection, ...fields });

  function test(): void {
    if (!form.current?.reportValidity()) return;
    setVerdict(undefined);
    startTesting(async () => {
      const request = { method: "POST", body: JSON.stringify(connection) };
      const { value, error } = await fetchOutcome<ConnectionResult>("/api/models/test", request);
      setVerdict({ of: connection, result: value, failure: error });
    });
  }

  function submit(event: FormEvent): void {
    event.preventDefault();
    startSaving(async () => setVerdict({ of: connection, failure: await onSubmit() }));
  }

  return (
    <form ref={form} onSubmit={submit}>
      <div className="grid grid-cols-1 gap-3">
        {children}
        <ToggleGroup.Root
          type="single"
          aria-label="Service"
          value={presetOf(connection)}
          onValueChange={(name) => name && onChange(connectionFor(name as PresetName))}
          className="flex flex-wrap gap-1.5 *:grow"
        >
          {PRESET_NAMES.map((name) => (
            <ToggleGroup.Item key={name} value={name} className={CHOICE}>
              {name}
            </ToggleGroup.Item>
          ))}
        </ToggleGroup.Root>
        <Labelled label={address.label} help={address.help}>
          {(control) => (
            <Input
              {...control}
              value={connection.baseUrl}
              onChange={({ target }) => change({ baseUrl: target.value })}
              pattern="\s*https?://.+"
              title="A full address, such as http://localhost:11434/v1"
              placeholder={address.placeholder}
            />
          )}
        </Labelled>
        {connection.protocol !== "ollama" && (
          <Labelled label="API key" help={keyHelp(connection, base)}>
            {(control) => (
              <Input
                {...control}
                type="password"
                value={connection.apiKey}
                onChange={({ target }) => change({ apiKey: target.value })}
              />
            )}
          </Labelled>
        )}
        <ModelNameField connection={connection} onChange={change} />
        <div aria-live="polite" className="empty:hidden">
          {result && (
            <Callout
              tone={TONES[result.status]}
              actions={
                result.correctedUrl && (
                  <Button onClick={() => change({ baseUrl: result.correctedUrl })}>Use that address</Button>
                )
              }
            >
              {result.message}
            </Callout>
          )}
          {failure && <Callout tone="error">{failure.message}</Callout>}
        </div>
      </div>
      <DialogActions>
        <Button className="mr-auto" disabled={isTesting} onClick={test}>
          {isTesting && <LoaderCircle className="animate-spin" />} Test the connection
        </Button>
        <Button onClick={onCancel}>Cancel</Button>
        <Button type="submit" variant="primary" disabled={isSaving}>
          {action}
        </Button>
      </DialogActions>
    </form>
  );
}
