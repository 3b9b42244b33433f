"use client";

import { type ReactNode, useState } from "react";
import { sameJson } from "@/lib/base/json";
import type { Component } from "@/lib/config/component";
import { type ModelUser, modelUsersOf, renamedModel, withModelOf, withPrompt } from "@/lib/config/edit/agent-edits";
import { inputsSchemaOf } from "@/lib/config/inputs";
import { shortNameOf } from "@/lib/config/part-name";
import { templateSupportAt } from "../../inputs/template-support";
import { useLibrary } from "../../parts/use-library";
import { CodeEditor } from "../../ui/code-editor/code-editor";
import { Input, Labelled, Select, TextArea } from "../../ui/form";

const TYPED = "typed";

interface ModelFieldProps {
  user: ModelUser;
  /** The model that it had before the dialog changed anything. */
  original: Component;
  /** The team's agents, whose models are offered too. */
  others: ModelUser[];
  onChange(model: Component): void;
}

function ModelField({ user: { model }, original, others, onChange }: ModelFieldProps): ReactNode {
  const { models } = useLibrary();
  const choices = [
    { name: `${shortNameOf(original)} (unchanged)`, component: original },
    ...models.map(({ name, component }) => ({ name: `${name} (Library)`, component })),
    ...others.map(({ name, model }) => ({ name: `${shortNameOf(model)} (of ${name})`, component: model })),
  ].filter(({ component }, index, all) => all.findIndex((other) => sameJson(other.component, component)) === index);
  const chosen = choices.findIndex(({ component }) => sameJson(component, model));
  const [isTyping, setIsTyping] = useState(chosen < 0);

  function choose(value: string): void {
    setIsTyping(value === TYPED);
    onChange(choices[Number(value)]?.component ?? original);
  }

  return (
    <>
      <Labelled label="Model">
        {(control) => (
          <Select {...control} value={isTyping ? TYPED : chosen} onChange={(event) => choose(event.target.value)}>
            {choices.map(({ name }, index) => (
              // biome-ignore lint/suspicious/noArrayIndexKey: two models may have one name
              <option key={index} value={index}>
                {name}
              </option>
            ))}
            {typeof original.config.model === "string" && <option value={TYPED}>Another at the same address…</option>}
          </Select>
        )}
      </Labelled>
      {isTyping && (
        <Input
          required
          aria-label="Model name"
          className="col-start-2 -mt-2"
          value={String(model.config.model)}
          onChange={(event) => onChange(renamedModel(original, event.target.value))}
        />
      )}
    </>
  );
}

interface AgentFieldsProps {
  /** The team before the dialog changed anything. */
  original: Component;
  team: Component;
  /** The agent to show first, if the team has it. */
  speaker: string;
  onChange(team: Component): void;
}

/** One agent at a time. Changes to the others are kept. */
export function AgentFields({ original, team, speaker, onChange }: AgentFieldsProps): ReactNode {
  const [id, setId] = useState<string>();
  const [users, before] = [modelUsersOf(team), modelUsersOf(original)];
  const user =
    users.find((other) => (id ? other.id === id : other.name === speaker)) ??
    users.find(({ path }) => path.length) ??
    users[0];
  if (!user) return null;
  const originalOf = ({ id }: ModelUser): ModelUser | undefined => before.find((other) => other.id === id);
  const { prompt } = user;

  return (
    <>
      <div className="grid grid-cols-2 gap-3">
        <Labelled label="Agent">
          {(control) => (
            <Select {...control} value={user.id} onChange={(event) => setId(event.target.value)}>
              {users.map((other) => (
                <option key={other.id} value={other.id}>
                  {sameJson(other, originalOf(other)) ? other.name : `${other.name} (changed)`}
                </option>
              ))}
            </Select>
          )}
        </Labelled>
        <ModelField
          key={user.id}
          user={user}
          original={originalOf(user)?.model ?? user.model}
          others={before}
          onChange={(model) => onChange(withModelOf(team, user, model))}
        />
      </div>
      {prompt && (
        <Labelled label={prompt.title}>
          {(control) =>
            prompt.isTemplate && inputsSchemaOf(team) ? (
              <CodeEditor
                {...control}
                label={prompt.title}
                language="prose"
                className="max-h-40! min-h-16"
                template={templateSupportAt(team, [...user.path, "config", prompt.field])}
                value={prompt.text}
                onChange={(text) => onChange(withPrompt(team, user, text))}
              />
            ) : (
              <TextArea
                {...control}
                dir="auto"
                className="max-h-40! min-h-14"
                value={prompt.text}
                onChange={(event) => onChange(withPrompt(team, user, event.target.value))}
              />
            )
          }
        </Labelled>
      )}
    </>
  );
}
