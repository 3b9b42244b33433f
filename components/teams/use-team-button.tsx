"use client";

import { KeyRound, Plug } from "lucide-react";
import Link from "next/link";
import { type ReactNode, useState } from "react";
import type { AnswerOf } from "@/lib/api/types";
import type { Component } from "@/lib/config/component";
import { call, reported } from "../api/call";
import { exampleInputs } from "../inputs/input-fields";
import { Button } from "../ui/button";
import { CodeBox } from "../ui/code-box";
import { Dialog } from "../ui/dialog";
import { Segments } from "../ui/segments";
import { snippetsFor } from "./snippets";

function Snippets({ listing, team }: { listing: AnswerOf<"getTeamNames">; team: Component }): ReactNode {
  const [key, setKey] = useState<string>();
  const [chosen, setChosen] = useState<string>();
  const snippets = snippetsFor({
    ...listing,
    inputs: exampleInputs(team),
    origin: location.origin,
    key: key ?? "YOUR_API_KEY",
  });
  const snippet = snippets.find(({ label }) => label === chosen) ?? snippets[0];
  const makeKey = async (): Promise<void> =>
    setKey((await reported(call("createApiKey", { name: listing.name.slice(0, 200) }))).value?.key);
  return (
    <div className="grid grid-cols-1 gap-3">
      <Segments
        label="Client"
        options={snippets.map(({ label }) => label)}
        value={snippet.label}
        onChange={setChosen}
      />
      <p className="text-muted wrap-anywhere">{snippet.help}</p>
      <CodeBox label="Copy the snippet" code={snippet.code} />
      {key ? (
        <p className="text-muted">
          The snippets now hold a new key, which is not shown again. Revoke it under{" "}
          <Link href="/library/api-keys" prefetch={false} className="text-accent-ink underline">
            API keys
          </Link>
          .
        </p>
      ) : (
        <Button className="justify-self-start" onClick={makeKey}>
          <KeyRound /> Make a key and fill it in
        </Button>
      )}
    </div>
  );
}

/** `save` stores any edits first, since the team's name is how clients call it. */
export function UseTeamButton({
  teamId,
  team,
  save,
}: {
  teamId: string;
  team: Component;
  save(): Promise<unknown>;
}): ReactNode {
  const [listing, setListing] = useState<AnswerOf<"getTeamNames">>();
  async function open(): Promise<void> {
    await save();
    setListing((await reported(call("getTeamNames", { id: teamId }))).value);
  }
  return (
    <>
      <Button className="max-sm:w-7 max-sm:px-0" onClick={open}>
        <Plug /> <span className="max-sm:sr-only">Use</span>
      </Button>
      {listing && (
        <Dialog
          title="Use this team"
          description="Call it from your own programs while the studio runs."
          isWide
          onClose={() => setListing(undefined)}
        >
          <Snippets listing={listing} team={team} />
        </Dialog>
      )}
    </>
  );
}
