"use client";

import { ChevronRight } from "lucide-react";
import { type ReactNode, useState } from "react";
import { type Component, textOf } from "@/lib/config/component";
import { type Diagnostic, isError } from "@/lib/config/diagnostics";
import { twinsOfModel } from "@/lib/config/edits";
import { type Field, fieldsOf } from "@/lib/config/fields";
import { isObject, type Json, type Path, sameJson, setAt } from "@/lib/config/json";
import { findKind } from "@/lib/config/registry";
import { childrenOf } from "@/lib/config/walk";
import { Callout } from "../../ui/callout";
import { Input, Labelled, Switch } from "../../ui/form";
import { formatCount } from "../../ui/format";
import { FixButton, ProblemLine } from "../problems";
import { useBuilder, useBuilderStore } from "../store";
import { EnvelopeFields } from "./envelope-fields";
import { GrantFields } from "./grant-fields";
import { JsonInput } from "./json-input";
import { SlotField, SlotRow } from "./slot-field";
import { ValueField } from "./value-field";

function Folded({
  title,
  hasProblem,
  children,
}: {
  title: string;
  hasProblem: boolean;
  children: ReactNode;
}): ReactNode {
  const [isOpen, setIsOpen] = useState(hasProblem);
  return (
    <details
      open={isOpen || hasProblem}
      onToggle={(event) => setIsOpen(event.currentTarget.open)}
      className="group border-t last:border-b"
    >
      <summary className="flex h-10 list-none items-center gap-2 font-medium">
        <ChevronRight className="text-muted transition group-open:rotate-90" />
        {title}
      </summary>
      <div className="grid grid-cols-1 gap-4 pt-1 pb-4">{children}</div>
    </details>
  );
}

/** Made from the kind's schema. A kind that we cannot read is edited as JSON. */
export function ComponentForm({ component, path }: { component: Component; path: Path }): ReactNode {
  const store = useBuilderStore();
  const problems = useBuilder((state) => state.diagnostics).filter(({ owner }) => sameJson(owner, path));
  // Found once, so that a model which passes through another's settings as you type does not join it.
  const [twins] = useState(() => twinsOfModel(store.getState().document, path));
  const [isShared, setIsShared] = useState(true);
  const kind = findKind(component.provider);
  const fields = kind ? fieldsOf(kind).filter(({ widget }) => widget !== "hidden") : [];

  function replace(next: Component, merge?: string): void {
    const { edit, document } = store.getState();
    const places = [
      path,
      ...(isShared ? twinsOfModel(document, path).filter((twin) => twins.some((known) => sameJson(known, twin))) : []),
    ];
    edit((current) => places.reduce((result, place) => setAt(result, place, next), current), {
      merge: merge && `${path}:${merge}`,
    });
  }

  const problemsOf = (field: Field): Diagnostic[] =>
    problems.filter((problem) => problem.path[path.length + 1] === field.name);
  const general = problems.filter((problem) => !fields.some((field) => problemsOf(field).includes(problem)));

  function renderField(field: Field): ReactNode {
    const found = problemsOf(field);
    const lines = found.map((problem) => (
      <div key={`${problem.path}${problem.message}`} className="grid justify-items-start gap-1.5">
        <ProblemLine problem={problem} />
        <FixButton problem={problem} />
      </div>
    ));
    if (field.slot)
      return <SlotField key={field.name} field={field} owner={component} ownerPath={path} problems={lines} />;
    const onChange = (value: Json | undefined): void =>
      replace(setAt(component, ["config", field.name], value), field.name);
    return (
      <ValueField
        key={field.name}
        field={field}
        value={component.config[field.name]}
        onChange={onChange}
        problems={lines}
        isInvalid={found.some(isError)}
      />
    );
  }

  const groups = [...new Set(fields.flatMap(({ group }) => group ?? []))];
  return (
    <div className="grid grid-cols-1 gap-4">
      {general.map((problem) => (
        <Callout
          key={problem.message}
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
      {twins.length > 0 && (
        <div className="rounded-lg bg-subtle px-3 py-2">
          <Labelled
            inline
            label="Change it everywhere"
            help={`The same model is used in ${formatCount(twins.length, "other place")}.`}
          >
            {(control) => <Switch {...control} checked={isShared} onCheckedChange={setIsShared} />}
          </Labelled>
        </div>
      )}
      {fields.filter(({ group }) => !group).map(renderField)}
      <EnvelopeFields component={component} onChange={replace} />
      {(!kind || kind.runnable === false) && (
        <>
          {childrenOf(component, path).map((child) => (
            <SlotRow key={String(child.path)} component={child.component} path={child.path} />
          ))}
          <Labelled label="Config">
            {(control) => (
              <JsonInput
                {...control}
                value={component.config}
                onChange={(config) => isObject(config) && replace({ ...component, config })}
              />
            )}
          </Labelled>
        </>
      )}
      {(groups.length > 0 || kind?.sandboxed) && (
        <div>
          {kind?.sandboxed && (
            <Folded title="Sandbox" hasProblem={false}>
              <GrantFields component={component} onChange={replace} />
            </Folded>
          )}
          {groups.map((group) => {
            const members = fields.filter((field) => field.group === group);
            return (
              <Folded key={group} title={group} hasProblem={members.some((field) => problemsOf(field).length > 0)}>
                {members.map(renderField)}
              </Folded>
            );
          })}
        </div>
      )}
    </div>
  );
}
