"use client";

import { type ReactNode, useState } from "react";
import type { Failure } from "@/lib/base/errors";
import { type Embedding, isSameModel } from "@/lib/config/connections/embedding";
import { LOCAL_MODEL } from "@/lib/config/kinds/memory/knowledge";
import { withoutRequestPath } from "@/lib/config/kinds/models/fields";
import type { CollectionView } from "../api/answers";
import { call } from "../api/call";
import { FormDialog } from "../ui/dialog";
import { Input, Labelled } from "../ui/form";
import { formatCount } from "../ui/format";

const METHODS: [type: Embedding["type"], label: string, help: string][] = [
  ["local", "On this computer", `By meaning, with ${LOCAL_MODEL}. Best for English.`],
  ["openai", "An embedding server", "By meaning. The text goes to an OpenAI-compatible server."],
  ["keywords", "Keywords only", "Needs no model. A passage is found only by the words in it."],
];

const SERVER_FIELDS = [
  { name: "model", label: "Model name", placeholder: "text-embedding-3-small" },
  { name: "base_url", label: "Address", placeholder: "https://api.openai.com/v1" },
  { name: "secret", label: "Name of the secret that holds its key, if any", placeholder: "OPENAI_API_KEY" },
] as const;

interface EmbeddingDialogProps {
  collection: Pick<CollectionView, "name" | "embedding" | "passages">;
  onSaved(): void;
  onClose(): void;
}

export function EmbeddingDialog({ collection, onSaved, onClose }: EmbeddingDialogProps): ReactNode {
  const { name, embedding: current, passages } = collection;
  const [type, setType] = useState(current.type);
  const [server, setServer] = useState<Extract<Embedding, { type: "openai" }>>(
    current.type === "openai" ? current : { type: "openai", model: "" },
  );
  const base_url = server.base_url && (withoutRequestPath(server.base_url, "openai") ?? server.base_url);
  const embedding = type === "openai" ? { ...server, base_url } : { type };
  const isAfresh = passages > 0 && !isSameModel(embedding, current);

  async function save(): Promise<Failure | undefined> {
    const { error } = await call("setEmbedding", { collection: name, embedding });
    if (!error) onSaved();
    return error;
  }

  return (
    <FormDialog
      title="Search method"
      description={`Models are never mixed${isAfresh ? `, so ${formatCount(passages, "passage")} will be indexed again` : ""}.`}
      onSubmit={save}
      onClose={onClose}
    >
      <fieldset aria-label="Search method" className="divide-y rounded-lg border">
        {METHODS.map(([value, label, help]) => (
          <label key={value} className="flex cursor-pointer items-start gap-2.5 px-3 py-2">
            <input
              type="radio"
              name="type"
              className="mt-1 accent-accent"
              checked={type === value}
              onChange={() => setType(value)}
            />
            <span>
              <span className="block font-medium">{label}</span>
              <span className="text-muted text-sm">{help}</span>
            </span>
          </label>
        ))}
      </fieldset>
      {type === "openai" &&
        SERVER_FIELDS.map(({ name: field, placeholder, label }) => (
          <Labelled key={field} label={label}>
            {(control) => (
              <Input
                {...control}
                required={field === "model"}
                placeholder={placeholder}
                value={server[field] ?? ""}
                onChange={({ target }) => setServer({ ...server, [field]: target.value.trim() || undefined })}
              />
            )}
          </Labelled>
        ))}
    </FormDialog>
  );
}
