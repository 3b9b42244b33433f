"use client";

import { MessageSquare, Trash2 } from "lucide-react";
import Link from "next/link";
import { useRouter } from "next/navigation";
import type { ReactNode } from "react";
import { toast } from "sonner";
import { deleteTeam, restoreTeam } from "@/app/actions/teams";
import { Avatar } from "../ui/avatar";
import { Button, IconButton } from "../ui/button";
import { reported } from "../ui/call-server";
import { formatAge, formatCount } from "../ui/format";
import { KindIcon } from "../ui/kind-icon";
import type { TeamSummary } from "./team-summary";
import { useOpenTeam } from "./use-open-team";

export function TeamRow({ team }: { team: TeamSummary }): ReactNode {
  const router = useRouter();
  const { isOpening, chatWith } = useOpenTeam();

  async function remove(): Promise<void> {
    if ((await reported(deleteTeam(team.id))).error) return;
    router.refresh();
    const undo = (): void => void reported(restoreTeam(team.id)).then(() => router.refresh());
    toast(`Deleted ${team.name}`, { action: { label: "Undo", onClick: undo }, duration: 15_000 });
  }

  return (
    <li className="relative flex items-center gap-3 px-4 py-2.5 transition first:rounded-t-xl last:rounded-b-xl hover:bg-sunken">
      <KindIcon name={team.icon} className="size-4 text-muted" />
      <div className="min-w-0 grow">
        <Link
          href={`/teams/${team.id}`}
          prefetch={false}
          className="block truncate font-medium after:absolute after:inset-0"
        >
          {team.name}
        </Link>
        <p className="truncate text-muted text-sm" suppressHydrationWarning>
          {`${team.kind} · ${formatCount(team.members.length, "agent")} · edited ${formatAge(team.updatedAt)}`}
        </p>
      </div>
      <span aria-hidden className="mr-3 hidden gap-1 sm:flex">
        {team.members.slice(0, 6).map(({ name, icon, color }) => (
          <Avatar key={name} icon={icon} color={color} />
        ))}
      </span>
      <Button
        className="relative"
        aria-label={`Chat with ${team.name}`}
        disabled={isOpening}
        onClick={() => chatWith(team.id)}
      >
        <MessageSquare /> Chat
      </Button>
      <IconButton className="relative" label={`Delete ${team.name}`} onClick={remove}>
        <Trash2 />
      </IconButton>
    </li>
  );
}
