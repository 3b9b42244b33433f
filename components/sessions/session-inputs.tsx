"use client";

import { ChevronDown, Lock, Plus } from "lucide-react";
import { Popover } from "radix-ui";
import { type ReactNode, useMemo } from "react";
import { useConversation, useConversationStore } from "../conversation/store";
import { inputLabel } from "../inputs/input-control";
import { type InputField, inputFieldsOf, typedFrom } from "../inputs/input-fields";
import { InputsForm } from "../inputs/inputs-form";
import { keepInputs, useLastInputs } from "../inputs/last-inputs";
import { Button } from "../ui/button";
import { PopoverPanel } from "../ui/popover-panel";

const LONGEST_IN_BAR = 60;

export function useInputFields(): InputField[] {
  const team = useConversation((state) => state.team);
  return useMemo(() => inputFieldsOf(team), [team]);
}

/** Asks for the inputs of the session that the first message will open. */
export function NewSessionInputs({ fields }: { fields: InputField[] }): ReactNode {
  const teamId = useConversation((state) => state.teamId);
  const refusal = useConversation((state) => state.refusal);
  const typed = useLastInputs(teamId);
  return <InputsForm fields={fields} typed={typed} onChange={(next) => keepInputs(teamId, next)} failure={refusal} />;
}

/** Opens the form of a new session, filled in with this session's inputs. */
export function NewInputsButton({ children }: { children: string }): ReactNode {
  const store = useConversationStore();
  const fields = useInputFields();
  function startOver(): void {
    const { teamId, session, startOver } = store.getState();
    const given = session?.inputs ?? {};
    keepInputs(
      teamId,
      typedFrom(
        fields.filter(({ name }) => Object.hasOwn(given, name)),
        given,
      ),
    );
    startOver();
  }
  return (
    <Button className="justify-self-start" onClick={startOver}>
      <Plus /> {children}
    </Button>
  );
}

/** One line above the messages, which opens to show each value whole. */
export function SessionInputs(): ReactNode {
  const inputs = useConversation((state) => state.session?.inputs);
  const fields = useInputFields();
  if (!inputs) return null;
  const titles = new Map(fields.map(({ name, title }) => [name, title]));
  const rows = [...new Set([...titles.keys(), ...Object.keys(inputs)])].map((name) => {
    const value = Object.hasOwn(inputs, name) ? inputs[name] : undefined;
    return { name, title: titles.get(name) ?? name, text: value === undefined ? undefined : inputLabel(value) };
  });
  const given = rows.filter(({ text }) => text !== undefined);
  if (!rows.length) return null;
  return (
    <Popover.Root>
      <Popover.Trigger className="flex h-8 shrink-0 items-center gap-2 border-b bg-subtle px-4 text-left text-sm -outline-offset-2 transition hover:bg-hover">
        <Lock className="size-3 text-muted" />
        <span className="font-medium">Inputs</span>
        <span className="min-w-0 grow truncate text-muted">
          {given.map(({ name, title, text }) => (
            <span key={name} className="mr-3">
              {title} <bdi className="text-ink">{text?.slice(0, LONGEST_IN_BAR)}</bdi>{" "}
            </span>
          ))}
          {!given.length && "None was given"}
        </span>
        <ChevronDown className="text-muted" />
      </Popover.Trigger>
      <PopoverPanel
        align="start"
        aria-label="This session's inputs"
        className="grid max-h-(--radix-popover-content-available-height) w-96 max-w-[calc(100vw-1rem)] grid-cols-1 gap-3 overflow-y-auto p-3!"
      >
        <p className="text-muted text-sm">They are fixed for this session. No message or model can change them.</p>
        {fields.length > 0 && <NewInputsButton>New session with other inputs</NewInputsButton>}
        <dl className="grid grid-cols-1 gap-2 border-t pt-3">
          {rows.map(({ name, title, text }) => (
            <div key={name}>
              <dt className="text-muted text-sm wrap-anywhere">{title}</dt>
              <dd dir="auto" className="whitespace-pre-wrap wrap-anywhere">
                {text ?? <span className="text-muted">Not given</span>}
              </dd>
            </div>
          ))}
        </dl>
      </PopoverPanel>
    </Popover.Root>
  );
}
