"use client";

import { type ReactNode, useMemo, useState } from "react";
import type { Path } from "@/lib/base/json";
import { outsideValuesOf } from "@/lib/config/templating/outside-values";
import { jsonIn } from "@/lib/config/templating/values";
import type { Trial } from "@/lib/studio/tools/views";
import { useConversation } from "../../../conversation/store";
import { inputFieldsOf, inputValues } from "../../../inputs/input-fields";
import { InputsForm } from "../../../inputs/inputs-form";
import { keepInputs, useLastInputs } from "../../../inputs/last-inputs";
import { Labelled, TextArea } from "../../../ui/form";
import { useBuilder } from "../../store";
import type { TrialState } from "./use-trial";

export interface TrialValues {
  values: Pick<Trial, "inputs" | "agents" | "item">;
  usesTask: boolean;
  /** A field for each of the values. */
  form: ReactNode;
}

/** Asks for what the part's templates would read from the rest of a run. */
export function useTrialValues(path: Path, { events }: TrialState): TrialValues {
  const document = useBuilder((state) => state.document);
  const teamId = useConversation((conversation) => conversation.teamId);
  const needed = useMemo(() => outsideValuesOf(document, path), [document, path]);
  const typedInputs = useLastInputs(teamId);
  const [texts, setTexts] = useState<Record<string, string>>({});
  const fields = inputFieldsOf(document).filter(({ name }) => needed.inputs.includes(name));
  const textOf = (name: string): string => texts[`{{${name}}}`] ?? "";

  const textField = (name: string, label: string): ReactNode => (
    <Labelled key={name} label={label} help={`For {{${name}}}. Text or JSON.`}>
      {(control) => (
        <TextArea
          {...control}
          className="min-h-14"
          value={textOf(name)}
          onChange={({ target }) => setTexts({ ...texts, [`{{${name}}}`]: target.value })}
        />
      )}
    </Labelled>
  );

  const said = needed.agents.map((name) => [name, textOf(`agents.${name}`)]);
  return {
    values: {
      inputs: inputValues(fields, typedInputs),
      agents: Object.fromEntries(said.filter(([, text]) => text)),
      item: needed.usesItem ? (jsonIn(textOf("item")) ?? textOf("item")) : undefined,
    },
    usesTask: needed.usesTask,
    form: (
      <>
        <InputsForm
          fields={fields}
          typed={typedInputs}
          onChange={(typed) => keepInputs(teamId, typed)}
          failure={events.find((event) => event.type === "ended")?.error}
        />
        {needed.agents.map((name) => textField(`agents.${name}`, `What ${name} said`))}
        {needed.usesItem && textField("item", "The item")}
      </>
    ),
  };
}
