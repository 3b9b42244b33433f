"use client";

import { ArrowUp, Plus, X } from "lucide-react";
import { type ReactNode, useState } from "react";
import type { Json } from "@/lib/base/json";
import { blankOf, type FormField } from "@/lib/config/forms/form";
import { Button, IconButton } from "../../../ui/button";
import { focusField } from "../../reveal";
import { below, type ContainerProps } from "./props";

export function AddButton({ to, onClick }: { to: string; onClick(): void }): ReactNode {
  return (
    <Button className="justify-self-start" aria-label={`Add to ${to}`} onClick={onClick}>
      <Plus /> Add
    </Button>
  );
}

export function ListEditor({ item, FieldView, ...props }: ContainerProps & { item: FormField }): ReactNode {
  const { field, value, onChange, path } = props;
  const items = Array.isArray(value) ? value : [];
  // Items have no identity, so when they change places, every editor starts afresh.
  const [arrangement, setArrangement] = useState(0);
  const isCard = ["object", "union", "map", "list"].includes(item.shape.is);

  function rearrange(next: Json[]): void {
    setArrangement(arrangement + 1);
    onChange(next.length || field.isRequired ? next : undefined);
  }

  const rows = items.map((own, index) => {
    const title = `${field.title} ${index + 1}`;
    const key = `${arrangement} ${index}`;
    const view = (
      <FieldView
        key={key}
        {...below(props, index)}
        field={{ ...item, title }}
        value={own}
        onChange={(next) => onChange(items.with(index, next ?? blankOf(item)))}
        isBare
      />
    );
    const buttons = (
      <>
        {index > 0 && (
          <IconButton
            label={`Move ${title} up`}
            onClick={() => rearrange(items.toSpliced(index, 1).toSpliced(index - 1, 0, own))}
          >
            <ArrowUp />
          </IconButton>
        )}
        <IconButton label={`Remove ${title}`} onClick={() => rearrange(items.toSpliced(index, 1))}>
          <X />
        </IconButton>
      </>
    );
    return isCard ? (
      <div key={key} className="rounded-lg border">
        <div className="flex items-center rounded-t-lg border-b bg-subtle pr-0.5 pl-2.5 text-muted text-sm">
          <span className="grow">{index + 1}</span>
          {buttons}
        </div>
        <div className="p-2.5">{view}</div>
      </div>
    ) : (
      <div key={key} className="flex items-start gap-0.5 *:[button]:mt-0.5">
        {view}
        {buttons}
      </div>
    );
  });

  function add(): void {
    onChange([...items, blankOf(item)]);
    focusField([...path, items.length]);
  }

  return (
    <>
      {rows}
      <AddButton to={field.title} onClick={add} />
    </>
  );
}
