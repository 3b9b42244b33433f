"use client";

import { type ReactNode, useState } from "react";
import { sameJson, setAt, textOf } from "@/lib/base/json";
import type { Check } from "@/lib/config/evals/checks";
import type { FormField } from "@/lib/config/forms/form";
import { needsValue, type Operator } from "@/lib/config/rules/rule";
import { OPERATOR_WORDS } from "@/lib/config/rules/sentence";
import { fieldsOfSchema } from "../inputs/input-fields";
import { ValueInput } from "../rules/comparison-editor";
import { comparisonOf, fieldOf, operatorsFor, withOperator } from "../rules/comparisons";
import { CodeEditor } from "../ui/code-editor/code-editor";
import { Input, Select, TextArea } from "../ui/form";
import { ArgumentsEditor } from "./arguments-editor";
import { kindOf, wordsIn } from "./check-kinds";
import { Hint, NameInput, ValueControl } from "./controls";
import { argumentFields, type TeamOffers } from "./team-offers";

interface FieldsProps<Type extends Check["type"] = Check["type"]> {
  check: Check & { type: Type };
  offers: TeamOffers;
  onChange(check: Check): void;
}

export const NUMBER = fieldsOfSchema({ properties: { limit: { type: "number" } } })[0] as FormField;

function HoldsFields({ check, onChange }: FieldsProps<"holds">): ReactNode {
  const [typed, setTyped] = useState("");
  return (
    <TextArea
      aria-label="Words"
      placeholder="Whole words. Put alternatives on new lines"
      value={sameJson(wordsIn(typed), check.text) ? typed : [check.text].flat().join("\n")}
      onChange={({ target }) => {
        setTyped(target.value);
        onChange({ ...check, text: wordsIn(target.value) });
      }}
    />
  );
}

function patternProblem(pattern: string): string | undefined {
  try {
    return void new RegExp(pattern);
  } catch {
    return "This does not read as a regular expression; check its brackets.";
  }
}

function MatchesFields({ check, onChange }: FieldsProps<"matches">): ReactNode {
  const problem = patternProblem(check.pattern);
  return (
    <>
      <Input
        aria-label="Pattern"
        className="font-mono"
        placeholder="Such as order \d+"
        value={check.pattern}
        onChange={({ target }) => onChange({ ...check, pattern: target.value })}
      />
      {problem && <Hint isProblem>{problem}</Hint>}
      <label className="flex h-6 items-center gap-1.5 px-1 text-muted text-sm">
        <input
          type="checkbox"
          className="accent-accent"
          checked={check.ignoreCase ?? false}
          onChange={({ target }) => onChange({ ...check, ignoreCase: target.checked || undefined })}
        />
        Whatever the case
      </label>
    </>
  );
}

function FieldFields({ check, offers, onChange }: FieldsProps<"field">): ReactNode {
  const { field, op } = check;
  const { fields } = offers;
  const comparison = { field, op, value: check.value };
  const change = ({ field = "", op, value }: Partial<typeof comparison> & { op: Operator }): void =>
    onChange({ type: "field", field, op, value });
  return (
    <div className="grid grid-cols-2 gap-1.5">
      <NameInput
        aria-label="Field"
        className="col-span-2"
        placeholder="Such as order.total"
        offered={fields.map(({ path }) => path)}
        value={field}
        onChange={(next) =>
          change(fieldOf({ field: next }, fields) ? comparisonOf({ field: next }, fields) : { ...check, field: next })
        }
      />
      <Select
        aria-label="Comparison"
        className={needsValue(op) ? undefined : "col-span-2"}
        value={op}
        onChange={({ target }) => change(withOperator(comparison, target.value as Operator, fields))}
      >
        {[...new Set([...operatorsFor(comparison, fields), op])].map((option) => (
          <option key={option} value={option}>
            {OPERATOR_WORDS[option]}
          </option>
        ))}
      </Select>
      {needsValue(op) && <ValueInput comparison={comparison} subjects={offers} onChange={change} />}
    </div>
  );
}

function AgentFields({ check, offers: { agents }, onChange }: FieldsProps<"agent">): ReactNode {
  return (
    <>
      <Select
        aria-label="Agent"
        value={check.name}
        onChange={({ target }) => onChange({ ...check, name: target.value })}
      >
        {[...new Set([...agents, check.name])].map((name) => (
          <option key={name}>{name}</option>
        ))}
      </Select>
      {!agents.includes(check.name) && (
        <Hint isProblem>The team has no agent of this name; choose one that it has.</Hint>
      )}
    </>
  );
}

/** What one check asks for. */
export function CheckFields({ check, ...rest }: FieldsProps): ReactNode {
  const { offers, onChange } = rest;
  switch (check.type) {
    case "holds":
      return <HoldsFields check={check} {...rest} />;
    case "matches":
      return <MatchesFields check={check} {...rest} />;
    case "field":
      return <FieldFields check={check} {...rest} />;
    case "agent":
      return <AgentFields check={check} {...rest} />;
    case "equals":
    case "rubric":
      return (
        <TextArea
          aria-label={check.type === "rubric" ? "Rubric" : "The whole answer"}
          placeholder={check.type === "rubric" ? "Such as: Refuses, and says why" : "The whole answer"}
          value={check.text}
          onChange={({ target }) => onChange({ ...check, text: target.value })}
        />
      );
    case "tool":
      return (
        <>
          <NameInput
            aria-label="Tool"
            placeholder="The tool's name"
            offered={offers.tools.keys()}
            value={check.name}
            onChange={(name) => onChange({ ...check, name })}
          />
          <ArgumentsEditor
            fields={argumentFields(offers, check.name)}
            value={check.arguments}
            onChange={(next) => onChange({ ...check, arguments: next })}
          />
        </>
      );
    case "function":
      return (
        <>
          <CodeEditor
            label="Code"
            language={kindOf(check) === "python" ? "python" : "typescript"}
            className="min-h-20"
            value={textOf(check.function.config.source_code) ?? ""}
            onChange={(code) =>
              onChange({ ...check, function: setAt(check.function, ["config", "source_code"], code) })
            }
          />
          <Hint>It answers true to pass. It may take answer, data, agent, task, inputs, messages and tool_calls.</Hint>
        </>
      );
    case "unknown":
      return (
        <>
          <Hint isProblem>The studio cannot make this check, so the case never passes. Replace it, or remove it.</Hint>
          <pre className="whitespace-pre-wrap px-1 font-mono text-muted text-sm wrap-anywhere">
            {check.source.slice(0, 500)}
          </pre>
        </>
      );
    default:
      return (
        <ValueControl
          aria-label="Limit"
          field={NUMBER}
          value={check.limit}
          // What is no number stays in the check, which is then not complete.
          onChange={(limit) => onChange({ ...check, limit: limit as number })}
        />
      );
  }
}
