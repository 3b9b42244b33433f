"use client";

import { X } from "lucide-react";
import { type ReactNode, useId, useState } from "react";
import { isObject, type JsonObject, omit, type Path, sameJson, setAt, textOf } from "@/lib/base/json";
import { withFieldRenamed } from "@/lib/config/edit/rename";
import { pick } from "@/lib/config/schema/json-schema";
import { IconButton } from "../../../ui/button";
import { Input, Select } from "../../../ui/form";
import { Segments } from "../../../ui/segments";
import { fieldMark, focusField } from "../../reveal";
import { DefaultInput } from "./default-input";
import { JsonInput } from "./json-input";
import { AddButton } from "./list-editor";
import { refusesName } from "./map-editor";
import type { FieldProps } from "./props";
import { WholeInput } from "./whole-input";

const ONE_OF = "One of";
const OTHER = "As in the JSON";

const TYPES: Record<string, JsonObject> = {
  Text: { type: "string" },
  Number: { type: "number" },
  "Whole number": { type: "integer" },
  "Yes or no": { type: "boolean" },
  [ONE_OF]: { type: "string", enum: ["yes", "no"] },
  "List of texts": { type: "array", items: { type: "string" } },
  "List of numbers": { type: "array", items: { type: "number" } },
};

function typeNameOf(property: JsonObject): string {
  if (Array.isArray(property.enum)) {
    return property.enum.every((choice) => typeof choice === "string" && !choice.includes(",")) ? ONE_OF : OTHER;
  }
  return Object.keys(TYPES).find((name) => sameJson(TYPES[name], pick(property, ["type", "items"]))) ?? OTHER;
}

/** Says what a control is for once its placeholder has gone. The control has a name of its own. */
function Row({ label, children }: { label: string; children: ReactNode }): ReactNode {
  return (
    <div className="col-span-2 grid grid-cols-[3.5rem_minmax(0,1fr)] items-start">
      <span aria-hidden className="pl-0.5 text-muted text-sm leading-8">
        {label}
      </span>
      {children}
    </div>
  );
}

interface PropertyProps {
  name: string;
  path: Path;
  property: JsonObject;
  isRequired: boolean;
  isInput: boolean;
  onRename(name: string): void;
  onChange(property: JsonObject | undefined, isRequired: boolean): void;
}

function Property({ name, path, property, isRequired, isInput, onRename, onChange }: PropertyProps): ReactNode {
  const type = typeNameOf(property);
  const change = (next: JsonObject): void => onChange(next, isRequired);
  const choose = (text: string): void => {
    const choices = [...new Set(text.split(",").flatMap((choice) => choice.trim() || []))];
    const isDefaultGone = typeof property.default === "string" && !choices.includes(property.default);
    if (choices.length) change({ ...(isDefaultGone ? omit(property, "default") : property), enum: choices });
  };
  const description = isInput ? "Description" : "Description for the model";
  return (
    <fieldset {...fieldMark(path)} aria-label={name} className="grid min-w-0 grid-cols-2 gap-1.5 rounded-lg border p-2">
      <WholeInput label="Field name" aria-label="Field name" value={name} onCommit={(text) => onRename(text.trim())} />
      <Select
        aria-label="Type"
        value={type}
        onChange={({ target }) => change({ ...TYPES[target.value], ...pick(property, ["title", "description"]) })}
      >
        {[...Object.keys(TYPES), ...(type === OTHER ? [OTHER] : [])].map((option) => (
          <option key={option}>{option}</option>
        ))}
      </Select>
      {type === ONE_OF && (
        <Row label="Choices">
          <WholeInput
            label="Choices"
            aria-label="Choices, with commas between"
            value={[property.enum].flat().join(", ")}
            onCommit={choose}
          />
        </Row>
      )}
      <Input
        aria-label={description}
        placeholder={description}
        className="col-span-2"
        value={textOf(property.description) ?? ""}
        onChange={({ target }) => change(setAt(property, ["description"], target.value || undefined))}
      />
      {isInput && (
        <Row label="Default">
          <DefaultInput
            key={type}
            property={property}
            onChange={(value) => change(setAt(property, ["default"], value))}
          />
        </Row>
      )}
      <label className="flex items-center gap-2 pl-0.5">
        <input
          type="checkbox"
          className="accent-accent"
          checked={isRequired}
          onChange={({ target }) => onChange(property, target.checked)}
        />
        Required
      </label>
      <IconButton className="justify-self-end" label={`Remove ${name}`} onClick={() => onChange(undefined, false)}>
        <X />
      </IconButton>
    </fieldset>
  );
}

interface SchemaEditorProps extends FieldProps {
  /** The fields are a team's inputs, which have defaults, and whose names stand in templates too. */
  inputs?: { onRename(from: string, to: string): void };
}

/** The JSON Schema of an object, as a list of its fields. What the list cannot express is kept, and edited as JSON. */
export function SchemaEditor({ field, value, onChange, path, inputs }: SchemaEditorProps): ReactNode {
  const [view, setView] = useState<"Fields" | "JSON">("Fields");
  const id = useId();
  const schema = isObject(value) ? value : { type: "object" };
  const properties = isObject(schema.properties) ? schema.properties : {};
  const required = Array.isArray(schema.required) ? schema.required : [];

  function put(name: string, property: JsonObject | undefined, isRequired: boolean): void {
    const others = required.filter((other) => other !== name);
    onChange({
      ...schema,
      properties: property ? { ...properties, [name]: property } : omit(properties, name),
      required: !isRequired ? others : required.includes(name) ? required : [...others, name],
    });
  }

  function rename(from: string, to: string): void {
    if (refusesName(properties, to)) return;
    if (inputs) inputs.onRename(from, to);
    else onChange(withFieldRenamed(schema, from, to));
  }

  function add(): void {
    let number = Object.keys(properties).length + 1;
    const stem = inputs ? "input" : "field";
    while (Object.hasOwn(properties, `${stem}_${number}`)) number++;
    put(`${stem}_${number}`, { type: "string" }, true);
    focusField([...path, "properties", `${stem}_${number}`]);
  }

  return (
    <>
      <Segments label={`Edit ${field.title} as`} options={["Fields", "JSON"]} value={view} onChange={setView} />
      {view === "JSON" ? (
        <JsonInput
          field={field}
          value={value}
          onChange={onChange}
          control={{ id, "aria-describedby": "", "aria-invalid": false }}
        />
      ) : (
        <>
          {Object.entries(properties).map(([name, property], index) => (
            <Property
              // biome-ignore lint/suspicious/noArrayIndexKey: a field keeps its row, and the focus, when it is renamed
              key={index}
              name={name}
              path={[...path, "properties", name]}
              isInput={inputs !== undefined}
              property={isObject(property) ? property : {}}
              isRequired={required.includes(name)}
              onRename={(to) => rename(name, to)}
              onChange={(next, isRequired) => put(name, next, isRequired)}
            />
          ))}
          <AddButton to={field.title} onClick={add} />
        </>
      )}
    </>
  );
}
