"use client";

import { BookOpen, Check, ChevronDown } from "lucide-react";
import Link from "next/link";
import type { ReactNode } from "react";
import { IconButton } from "../ui/button";
import { type ControlProps, Input } from "../ui/form";
import { formatCount } from "../ui/format";
import { Menu, MenuItem } from "../ui/menu";
import { useCollections } from "./collections";
import { pageOf } from "./links";

interface CollectionPickerProps {
  value: string | undefined;
  onChange(value: string | undefined): void;
  control: ControlProps;
}

/** A name may be typed too, since a collection is made when something is first put in it. */
export function CollectionPicker({ value, onChange, control }: CollectionPickerProps): ReactNode {
  const collections = useCollections() ?? [];
  const chosen = collections.find(({ name }) => name === value?.trim());
  const trigger = (
    <IconButton label="Choose a collection" className="absolute top-0.5 right-0.5">
      <ChevronDown />
    </IconButton>
  );
  return (
    <div>
      <div className="relative">
        <Input
          {...control}
          className="pr-8"
          value={value ?? ""}
          onChange={({ target }) => onChange(target.value || undefined)}
        />
        {collections.length > 0 && (
          <Menu trigger={trigger}>
            {collections.map(({ id, name, passages }) => (
              <MenuItem key={id} icon={id === chosen?.id ? <Check /> : <BookOpen />} onSelect={() => onChange(name)}>
                {name} <span className="block text-muted text-sm">{formatCount(passages, "passage")}</span>
              </MenuItem>
            ))}
          </Menu>
        )}
      </div>
      {chosen && chosen.passages > 0 && (
        <Link
          href={pageOf(chosen.name)}
          prefetch={false}
          className="mt-1 inline-block text-accent-ink text-sm underline"
        >
          See its {formatCount(chosen.passages, "passage")}
        </Link>
      )}
    </div>
  );
}
