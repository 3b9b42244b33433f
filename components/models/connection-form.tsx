"use client";

import { LoaderCircle } from "lucide-react";
import { ToggleGroup } from "radix-ui";
import { type ReactNode, useRef, useState } from "react";
import type { AnswerOf } from "@/lib/api/types";
import type { Failure } from "@/lib/base/errors";
import { sameJson, textOf } from "@/lib/base/json";
import {
  type Connection,
  connectionOf,
  isSameServer,
  PRESET_NAMES,
  type PresetName,
  presetOf,
} from "@/lib/config/connections/connection";
import { withBaseAddress } from "@/lib/config/connections/pasted-address";
import type { LibraryPart } from "../api/answers";
import { call } from "../api/call";
import { useRequestSignal } from "../api/use-request-signal";
import { Button } from "../ui/button";
import { Callout } from "../ui/callout";
import { DialogActions } from "../ui/dialog";
import { Form, Input, Labelled, Switch } from "../ui/form";
import { useAction } from "../ui/use-action";
import { useLeaveGuard } from "../ui/use-leave-guard";
import { AbilityFields } from "./ability-fields";
import { ModelNameField } from "./model-name-field";
import { ProviderChoice } from "./provider-choice";
import { useAbilityLookup } from "./use-ability-lookup";

const TONES = { ready: "success", no_tools: "warning", failed: "error" } as const;

export const CHOICE =
  "h-7 truncate rounded-md border bg-raised px-2 text-center font-medium text-muted transition hover:text-ink data-[state=on]:border-accent-ink data-[state=on]:bg-accent-soft data-[state=on]:text-accent-ink";

const ADDRESS_FIELDS = {
  openai: {
    label: "Base URL",
    help: "Any server that speaks OpenAI's protocol. Empty means OpenAI.",
    placeholder: "https://api.openai.com/v1",
  },
  azure: {
    label: "Endpoint",
    help: "From your resource's “Keys and Endpoint” page, with or without /openai/v1/.",
    placeholder: "https://my-resource.openai.azure.com",
  },
  anthropic: { label: "Base URL", help: "Empty means Anthropic.", placeholder: "https://api.anthropic.com" },
  ollama: { label: "Host", help: "Empty means this computer.", placeholder: "http://127.0.0.1:11434" },
};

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
  /** What to know before saving. It goes under the fields. */
  notice?: ReactNode;
  onChange(connection: Connection): void;
  onSubmit(): Promise<Failure | undefined>;
  onCancel(): void;
}

export function ConnectionForm(props: ConnectionFormProps): ReactNode {
  const { connection, base, action, children, notice, onChange, onSubmit, onCancel } = props;
  const [verdict, setVerdict] = useState<{ of: Connection; result?: AnswerOf<"testModel">; failure?: Failure }>();
  const [isTesting, setIsTesting] = useState(false);
  const [isTyped, setIsTyped] = useState(false);
  const [choice] = useState(() => new ProviderChoice());
  const testRequest = useRequestSignal(
    JSON.stringify([connection.protocol, connection.baseUrl, connection.model, connection.apiKey]),
  );
  useLeaveGuard(isTyped);
  const form = useRef<HTMLFormElement>(null);
  const { result, failure } = verdict && sameJson(verdict.of, connection) ? verdict : {};
  const address = ADDRESS_FIELDS[connection.protocol];
  const change = (fields: Partial<Connection>): void => onChange({ ...connection, ...fields });
  const lookup = useAbilityLookup(connection, onChange);

  /** What held for one model does not hold for the next, apart from the memory that the user gives Ollama. */
  function withModel(fields: Partial<Connection>): Connection {
    const { contextWindow, seesImages, protocol } = connection;
    return {
      ...connection,
      ...fields,
      ...(contextWindow && protocol !== "ollama" && { contextWindow: null }),
      ...(seesImages !== undefined && { seesImages: null }),
    };
  }

  function choose(fields: Pick<Connection, "model" | "baseUrl">): void {
    const chosen = fields.model === connection.model ? { ...connection, ...fields } : withModel(fields);
    onChange(chosen);
    void lookup.lookUp(chosen);
  }

  function shortenAddress(): void {
    const shortened = withBaseAddress(connection);
    if (!sameJson(shortened, connection)) onChange(shortened);
  }

  async function test(): Promise<void> {
    if (!form.current?.reportValidity()) return;
    const signal = testRequest.next();
    setVerdict(undefined);
    setIsTesting(true);
    const { value, error } = await call("testModel", connection, { signal });
    setIsTesting(false);
    if (!signal.aborted) setVerdict({ of: connection, result: value, failure: error });
  }

  const [submit, isSaving] = useAction(async () => setVerdict({ of: connection, failure: await onSubmit() }));

  return (
    <Form ref={form} onSubmit={() => submit()} onInput={() => setIsTyped(true)}>
      <div className="grid grid-cols-1 gap-3">
        {children}
        <ToggleGroup.Root
          type="single"
          aria-label="Service"
          value={presetOf(connection)}
          onValueChange={(name) => name && onChange(choice.choose(connection, name as PresetName))}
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
              onChange={({ target }) => onChange(choice.withAddress(connection, target.value))}
              onBlur={shortenAddress}
              pattern="\s*https?://.+"
              title="A full address, such as http://localhost:11434/v1"
              placeholder={address.placeholder}
            />
          )}
        </Labelled>
        {connection.protocol === "azure" && (
          <Labelled
            inline
            label="Sign in with Entra ID"
            help="In place of a key. It uses “az login” or the managed identity where Teamwright runs."
          >
            {(control) => (
              <Switch
                {...control}
                checked={connection.usesEntraId === true}
                onCheckedChange={(usesEntraId) => change({ usesEntraId, apiKey: "" })}
              />
            )}
          </Labelled>
        )}
        {connection.protocol !== "ollama" && !connection.usesEntraId && (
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
        <ModelNameField
          connection={connection}
          onType={(model) => onChange(lookup.note ? withModel({ model }) : { ...connection, model })}
          onChoose={choose}
          onFailure={(failure) => setVerdict({ of: connection, failure })}
        />
        <AbilityFields connection={connection} lookup={lookup} onChange={change} />
        {notice}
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
        <Button className="mr-auto" onClick={isTesting ? testRequest.stop : () => void test()}>
          {isTesting && <LoaderCircle className="animate-spin" />} {isTesting ? "Stop the test" : "Test the connection"}
        </Button>
        <Button onClick={onCancel}>Cancel</Button>
        <Button type="submit" variant="primary" disabled={isSaving}>
          {action}
        </Button>
      </DialogActions>
    </Form>
  );
}
