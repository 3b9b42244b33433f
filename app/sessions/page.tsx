import { MessageSquare } from "lucide-react";
import Link from "next/link";
import { redirect } from "next/navigation";
import type { ReactNode } from "react";
import { buttonStyle } from "@/components/ui/button-style";
import { EmptyState } from "@/components/ui/empty-state";
import { load } from "../load";

export default async function LatestSession(): Promise<ReactNode> {
  const [latest] = (await load("listSessions", { limit: 1 })).items;
  if (latest) redirect(`/sessions/${latest.id}`);
  return (
    <EmptyState
      icon={<MessageSquare />}
      title="No sessions yet"
      text="Chat with a team, and the conversation is kept here."
    >
      <Link href="/" className={buttonStyle("primary")}>
        Choose a team
      </Link>
    </EmptyState>
  );
}
