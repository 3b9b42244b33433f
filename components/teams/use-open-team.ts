"use client";

import { useRouter } from "next/navigation";
import { useTransition } from "react";
import { createSession } from "@/app/actions/sessions";
import { createTeam } from "@/app/actions/teams";
import { reported } from "../ui/call-server";

interface OpenTeam {
  isOpening: boolean;
  fromTemplate(templateId: string, place: "builder" | "playground"): void;
  /** Opens a new session. */
  chatWith(teamId: string): void;
}

export function useOpenTeam(): OpenTeam {
  const router = useRouter();
  const [isOpening, startOpening] = useTransition();
  const go = (href: string): void => startOpening(() => router.push(href));
  const openSession = async (teamId: string): Promise<void> => {
    const { value: id } = await reported(createSession(teamId));
    if (id) go(`/sessions/${id}`);
  };
  return {
    isOpening,
    chatWith: (teamId) => startOpening(() => openSession(teamId)),
    fromTemplate: (templateId, place) =>
      startOpening(async () => {
        const { value: id } = await reported(createTeam(templateId, place === "playground"));
        if (id && place === "builder") go(`/teams/${id}`);
        else if (id) await openSession(id);
      }),
  };
}
