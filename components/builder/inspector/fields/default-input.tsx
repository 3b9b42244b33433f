"use client";

import { type ReactNode, useState } from "react";
import type { Json, JsonObject } from "@/lib/base/json";
import { InputControl } from "../../../inputs/input-control";
import { fieldsOfSchema, inputText, inputValue } from "../../../inputs/input-fields";

/** Edits the `default` of one field of a schema. */
export function DefaultInput({
  property,
  onChange,
}: {
  property: JsonObject;
  onChange(value: Json | undefined): void;
}): ReactNode {
  const [typed, setTyped] = useState<string>();
  const [field] = fieldsOfSchema({ properties: { property } });
  return (
    field && (
      <InputControl
        aria-label="Default"
        placeholder="None"
        field={field}
        text={typed ?? inputText(field, property.default)}
        onBlur={() => setTyped(undefined)}
        onChange={(text) => {
          setTyped(text);
          onChange(inputValue(field, text));
        }}
      />
    )
  );
}
