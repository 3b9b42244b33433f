"use client";

import { type ReactNode, useState } from "react";
import { type Comparison, needsValue, type Operator, type RuleValue } from "@/lib/config/rules/rule";
import { OPERATOR_WORDS } from "@/lib/config/rules/sentence";
import { Input, Select } from "../ui/form";
import {
  choicesFor,
  comparisonOf,
  fieldOf,
  operatorsFor,
  type RuleSubjects,
  takesNumber,
  typedValue,
  withOperator,
} from "./comparisons";

interface ComparisonProps {
  comparison: Comparison;
  subjects: RuleSubjects;
  onChange(comparison: Comparison): void;
}

const OTHER_FIELD = JSON.stringify({ field: "" });

function SubjectOption({ subject, children }: { subject: object; children: ReactNode }): ReactNode {
  return <option value={JSON.stringify(subject)}>{children}</option>;
}

export function ValueInput({ comparison, subjects: { fields }, onChange }: ComparisonProps): ReactNode {
  const { value = "" } = comparison;
  // “1.” is the number 1, and must stay as it is typed.
  const [typed, setTyped] = useState("");
  const [choices, isNumber] = [choicesFor(comparison, fields), takesNumber(comparison, fields)];
  const change = (next: RuleValue): void => onChange({ ...comparison, value: next });
  if (choices) {
    return (
      <Select
        aria-label="Value"
        value={JSON.stringify(value)}
        onChange={({ target }) => change(JSON.parse(target.value))}
      >
        {[...new Set([...choices, value])].map((choice) => (
          <option key={JSON.stringify(choice)} value={JSON.stringify(choice)}>
            {String(choice)}
          </option>
        ))}
      </Select>
    );
  }
  return (
    <Input
      aria-label="Value"
      placeholder={isNumber ? "A number" : "A text"}
      value={typedValue(typed, isNumber) === value ? typed : String(value)}
      onChange={({ target }) => {
        setTyped(target.value);
        change(typedValue(target.value, isNumber));
      }}
    />
  );
}

/** One test: what it looks at, how it compares, and with what. `action` goes beside the first. */
export function ComparisonEditor({ action, ...props }: ComparisonProps & { action: ReactNode }): ReactNode {
  const { comparison, subjects, onChange } = props;
  const { field, turns, op } = comparison;
  const { fields, agents } = subjects;
  // A path that is being typed may pass through the name of a field that is offered.
  const [isTyping, setIsTyping] = useState(false);
  const isOther = turns === undefined && field !== undefined && (isTyping || !fieldOf(comparison, fields));
  return (
    <div className="grid grid-cols-2 gap-1.5">
      <div className="col-span-2 flex items-center gap-0.5">
        <Select
          aria-label="What to test"
          className="min-w-0 grow"
          value={isOther ? OTHER_FIELD : JSON.stringify(turns === undefined ? { field } : { turns })}
          onChange={({ target }) => onChange(comparisonOf(JSON.parse(target.value), fields))}
        >
          <optgroup label="In the message">
            {fields.map(({ path }) => (
              <SubjectOption key={path} subject={{ field: path }}>
                {path}
              </SubjectOption>
            ))}
            <SubjectOption subject={{}}>The whole text</SubjectOption>
            <option value={OTHER_FIELD}>A field of JSON text…</option>
          </optgroup>
          <optgroup label="In this run">
            {[...new Set([...agents, turns ?? []].flat())].map((name) => (
              <SubjectOption key={name} subject={{ turns: name }}>
                Turns of {name}
              </SubjectOption>
            ))}
          </optgroup>
        </Select>
        {action}
      </div>
      {isOther && (
        <Input
          aria-label="Field"
          className="col-span-2"
          placeholder="Such as order.total"
          value={field}
          onFocus={() => setIsTyping(true)}
          onBlur={() => setIsTyping(false)}
          onChange={({ target }) => onChange({ ...comparison, field: target.value })}
        />
      )}
      <Select
        aria-label="Comparison"
        className={needsValue(op) ? undefined : "col-span-2"}
        value={op}
        onChange={({ target }) => onChange(withOperator(comparison, target.value as Operator, fields))}
      >
        {[...new Set([...operatorsFor(comparison, fields), op])].map((option) => (
          <option key={option} value={option}>
            {OPERATOR_WORDS[option]}
          </option>
        ))}
      </Select>
      {needsValue(op) && <ValueInput {...props} />}
    </div>
  );
}
