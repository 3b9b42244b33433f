"use client";

import { type ReactNode, useState } from "react";
import { getAt, isObject, type Json, type Path, sameJson, setAt, startsWithPath, textOf } from "@/lib/base/json";
import type { Component } from "@/lib/config/component";
import { isParticipant, pathsOfSameModel } from "@/lib/config/edit/edits";
import { followTargets } from "@/lib/config/edit/rename";
import { type FormField, formOf } from "@/lib/config/forms/form";
import type { Kind } from "@/lib/config/kind";
import { stepAgent } from "@/lib/config/kinds/agents/step";
import { findKind } from "@/lib/config/registry";
import { SPEAKERS } from "@/lib/config/rules/places";
import { type Diagnostic, isError } from "@/lib/config/validate/diagnostics";
import { childrenOf } from "@/lib/config/walk";
import { LinkedModel } from "../../models/linked-model";
import { Callout } from "../../ui/callout";
import { Input, Labelled, Switch } from "../../ui/form";
import { formatCount } from "../../ui/format";
import { FixButton } from "../problems";
import { fieldMark, holderOf } from "../reveal";
import { SpeakerRules } from "../rules/speaker-rules";
import { useBuilder, useBuilderStore } from "../store";
import { BindingsField } from "./bindings/bindings-field";
import { envelopeSettings, SANDBOX, SandboxNote, type Setting, withEnvelopeSetting } from "./envelope-settings";
import { FieldView } from "./fields/field-view";
import { JsonInput } from "./fields/json-input";
import { type Entry, Sections } from "./fields/sections";
import { summaryOf } from "./fields/summary";
import { inputsEntry, isAboutInputs } from "./inputs-entry";
import { NameField } from "./name-field";
import { signInEntries } from "./sign-in-entries";
import { SlotField, SlotRow } from "./slot-field";
import { StepCall } from "./step/step-call";
import { StopField } from "./stop-tree";
import { modelViewEntries } from "./try/model-view";

const RAW_CONFIG: FormField = {
  name: "config",
  title: "Config",
  isRequired: true,
  shape: { is: "map", entry: { name: "", title: "", isRequired: true, shape: { is: "anything" } } },
};

/** Sets of tools, such as MCP servers, are listed with the tools. */
function isListedWithTools(field: FormField, fields: FormField[]): boolean {
  return (
    field.slot?.includes("workbench") === true &&
    fields.some((other) => other !== field && other.slot?.includes("tool"))
  );
}

/** What the card of a team inside another shows. Elsewhere these matter little, and stay folded. */
const MEMBER_FIELDS = ["name", "description"];

function configFields(kind: Kind | undefined, path: Path): FormField[] {
  if (!kind || kind.runnable === false) return [];
  const fields = formOf(kind.schema).filter(({ widget }) => widget !== "hidden");
  if (kind.type !== "team" || path.at(-2) !== "participants") return fields;
  const first = fields.filter(({ name }) => MEMBER_FIELDS.includes(name));
  return [
    ...first.map((field) => ({ ...field, group: undefined })),
    ...fields.filter((field) => !first.includes(field)),
  ];
}

/** Made from the kind's schema. A kind that we cannot read is edited as JSON. */
export function ComponentForm({ component, path }: { component: Component; path: Path }): ReactNode {
  const store = useBuilderStore();
  const diagnostics = useBuilder((state) => state.diagnostics);
  const problems = diagnostics.filter(
    (problem) =>
      startsWithPath(problem.path, path) && sameJson(holderOf(store.getState().document, problem.path), path),
  );
  // Found once, so that a model which passes through another's settings as you type does not join it.
  const [twins] = useState(() => pathsOfSameModel(store.getState().document, path));
  const [isShared, setIsShared] = useState(true);
  const kind = findKind(component.provider);
  const fields = configFields(kind, path);
  const settings: Setting[] = [
    ...fields.map((field) => ({ field, at: ["config", field.name] })),
    ...(kind && kind.runnable !== false ? envelopeSettings(component, kind, !path.length) : []),
  ];

  function replace(next: Component, merge?: string): void {
    const { edit, document } = store.getState();
    const places = [
      path,
      ...(isShared
        ? pathsOfSameModel(document, path).filter((twin) => twins.some((known) => sameJson(known, twin)))
        : []),
    ];
    edit((current) => places.reduce((result, place) => setAt(result, place, next), current), {
      merge: merge && `${path}:${merge}`,
    });
  }

  function change(setting: Setting, value: Json | undefined): void {
    const { at, field } = setting;
    const written = field.name === "handoffs" ? followTargets(getAt(component, at), value) : value;
    replace(
      at[0] === "config" ? setAt(component, at, written) : withEnvelopeSetting(component, setting, value),
      `${at}`,
    );
  }

  const problemsAt = (at: Path): Diagnostic[] =>
    problems.filter((problem) => startsWithPath(problem.path, [...path, ...at]));

  function viewOf(setting: Setting): ReactNode {
    const { field, at } = setting;
    const props = { field, value: getAt(component, at), path: [...path, ...at], problems: problemsAt(at) };
    if (field.slot?.includes("termination"))
      return <StopField {...props} Form={ComponentForm} owner={component} ownerPath={path} />;
    if (field.slot) {
      const joined = field.slot.includes("tool") ? fields.filter((other) => isListedWithTools(other, fields)) : [];
      const all = [field, ...joined];
      const found = all.flatMap(({ name }) => problemsAt(["config", name]));
      return <SlotField field={field} joined={joined} owner={component} ownerPath={path} problems={found} />;
    }
    if (sameJson(at, SPEAKERS)) return <SpeakerRules team={component} path={path} />;
    if (isParticipant(component) && sameJson(at, ["config", "name"])) return <NameField {...props} />;
    if (kind === stepAgent && field.name === "arguments")
      return <StepCall {...props} step={component} onReplace={replace} onChange={(value) => change(setting, value)} />;
    if (field.widget === "bindings")
      return <BindingsField {...props} component={component} onChange={(value) => change(setting, value)} />;
    return <FieldView {...props} onChange={(value) => change(setting, value)} />;
  }

  const entries: Entry[] = settings
    .filter(({ field }) => !isListedWithTools(field, fields))
    .map((setting) => ({
      key: String(setting.at),
      group: setting.field.group,
      summary: summaryOf(setting.field, getAt(component, setting.at)),
      hasProblem: problemsAt(setting.at).length > 0,
      view: viewOf(setting),
    }));
  const [common, folded] = [entries.filter(({ group }) => !group), entries.filter(({ group }) => group)];
  const notes = kind?.sandboxed ? [{ key: SANDBOX, group: SANDBOX, view: <SandboxNote /> }] : [];
  const inputs = path.length ? [] : [inputsEntry(component, problems.filter(isAboutInputs))];
  const general = problems.filter(
    (problem) => !isAboutInputs(problem) && !settings.some(({ at }) => problemsAt(at).includes(problem)),
  );

  return (
    <div {...fieldMark(path)} data-form className="grid grid-cols-1 gap-4">
      {general.map((problem) => (
        <Callout
          key={`${problem.path}${problem.message}`}
          tone={isError(problem) ? "error" : "warning"}
          actions={problem.fix && <FixButton problem={problem} />}
        >
          {problem.message}
        </Callout>
      ))}
      {!path.length && (
        <Labelled label="Title">
          {(control) => (
            <Input
              {...control}
              value={textOf(component.label) ?? ""}
              onChange={(event) => replace(setAt(component, ["label"], event.target.value || undefined), "label")}
            />
          )}
        </Labelled>
      )}
      {kind?.type === "model" && <LinkedModel component={component} onChange={replace} />}
      {twins.length > 0 && (
        <div className="rounded-lg bg-subtle px-3 py-2">
          <Labelled
            inline
            label="Change it across this team"
            help={`The same model is used in ${formatCount(twins.length, "other place")}.`}
          >
            {(control) => <Switch {...control} checked={isShared} onCheckedChange={setIsShared} />}
          </Labelled>
        </div>
      )}
      {kind && kind.runnable !== false ? (
        <Sections
          entries={[
            ...common,
            ...signInEntries(component),
            ...modelViewEntries(component, kind),
            ...inputs,
            ...notes,
            ...folded,
          ]}
        />
      ) : (
        <>
          {childrenOf(component, path).map((child) => (
            <SlotRow key={String(child.path)} component={child.component} path={child.path} />
          ))}
          <Labelled label={RAW_CONFIG.title}>
            {(control) => (
              <JsonInput
                control={control}
                field={RAW_CONFIG}
                value={component.config}
                onChange={(config) => isObject(config) && replace({ ...component, config })}
              />
            )}
          </Labelled>
        </>
      )}
    </div>
  );
}
