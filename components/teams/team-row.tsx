"use client";

import { ArchiveRestore, Copy, MessageSquare, Trash2, TriangleAlert } from "lucide-react";
import Link from "next/link";
import { useRouter } from "next/navigation";
import { type ReactNode, useState } from "react";
import { toast } from "sonner";
import type { Failure } from "@/lib/base/errors";
import { call, reported } from "../api/call";
import { deleted } from "../api/deleted";
import { Avatar } from "../ui/avatar";
import { Button, IconButton } from "../ui/button";
import { ConfirmDialog } from "../ui/dialog";
import { formatAge, formatCount } from "../ui/format";
import { KindIcon } from "../ui/kind-icon";
import type { TeamSummary } from "./team-summary";
import { useOpenTeam } from "./use-open-team";

function factsOf({ kind, members, updatedAt, deletedAt }: TeamSummary): string {
  const what = kind ? `${kind} · ${formatCount(members.length, "agent")}` : "Damaged; open it to recover it";
  return `${what} · ${deletedAt ? `deleted ${formatAge(deletedAt)}` : `edited ${formatAge(updatedAt)}`}`;
}

function DeleteForGood({ id, name }: { id: string; name: string }): ReactNode {
  const router = useRouter();
  const [isAsking, setIsAsking] = useState(false);

  async function erase(): Promise<Failure | undefined> {
    const failure = await deleted(call("eraseTeam", { id }));
    if (failure) return failure;
    setIsAsking(false);
    router.refresh();
  }

  return (
    <>
      <IconButton label={`Delete ${name} for good`} onClick={() => setIsAsking(true)}>
        <Trash2 />
      </IconButton>
      {isAsking && (
        <ConfirmDialog
          title={`Delete ${name} for good?`}
          description="Its versions, its sessions and their files go too. This cannot be undone."
          onConfirm={erase}
          onClose={() => setIsAsking(false)}
        />
      )}
    </>
  );
}

function Actions({ team: { id, name, kind, deletedAt } }: { team: TeamSummary }): ReactNode {
  const router = useRouter();
  const { isOpening, chatWith } = useOpenTeam();
  const restore = (): Promise<unknown> =>
    reported(call("restoreTeam", { id })).then(({ error }) => error || router.refresh());

  async function remove(): Promise<void> {
    const failure = await deleted(call("deleteTeam", { id }));
    if (failure) return void toast.error(failure.message);
    router.refresh();
    toast(`Deleted ${name}`, { id, action: { label: "Undo", onClick: restore }, duration: 15_000 });
  }

  if (deletedAt) {
    return (
      <>
        <Button className="mr-1" aria-label={`Bring back ${name}`} onClick={restore}>
          <ArchiveRestore /> Bring back
        </Button>
        <DeleteForGood id={id} name={name} />
      </>
    );
  }
  return (
    <>
      {kind && (
        <>
          <Button className="mr-1" aria-label={`Chat with ${name}`} disabled={isOpening} onClick={() => chatWith(id)}>
            <MessageSquare /> <span className="max-sm:hidden">Chat</span>
          </Button>
          <IconButton
            label={`Duplicate ${name}`}
            onClick={() => reported(call("duplicateTeam", { id })).then(({ error }) => error || router.refresh())}
          >
            <Copy />
          </IconButton>
        </>
      )}
      <IconButton label={`Delete ${name}`} onClick={remove}>
        <Trash2 />
      </IconButton>
    </>
  );
}

export function TeamRow({ team }: { team: TeamSummary }): ReactNode {
  return (
    <li className="relative flex items-center gap-3 px-4 py-2.5 max-sm:gap-2 max-sm:pr-2 max-sm:pl-3 transition first:rounded-t-xl last:rounded-b-xl hover:bg-sunken">
      {team.kind ? (
        <KindIcon name={team.icon} className="size-4 text-muted" />
      ) : (
        <TriangleAlert className="size-4 text-warning" />
      )}
      <div className="min-w-0 grow">
        <Link
          href={`/teams/${team.id}`}
          prefetch={false}
          className="block truncate font-medium after:absolute after:inset-0"
        >
          {team.name}
        </Link>
        <p className="truncate text-muted text-sm" suppressHydrationWarning>
          {factsOf(team)}
        </p>
      </div>
      <span aria-hidden className="mr-3 hidden gap-1 sm:flex">
        {team.members.slice(0, 6).map(({ name, icon, color }) => (
          <Avatar key={name} icon={icon} color={color} />
        ))}
      </span>
      <span className="relative flex items-center gap-1">
        <Actions team={team} />
      </span>
    </li>
  );
}
