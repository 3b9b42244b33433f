"use client";

// What a case says of the conversation before and after its task.
import { History, X } from "lucide-react";
import { type ReactNode, useState } from "react";
import type { CaseContent } from "../../cases/case-content";
import { AddButton, Entries, Hint, Part } from "../../cases/controls";
import { IconButton } from "../../ui/button";
import { ConfirmDialog } from "../../ui/dialog";
import { Select, TextArea } from "../../ui/form";

interface PartProps {
  content: CaseContent;
  edit(changes: Partial<CaseContent>): void;
}

type Role = NonNullable<CaseContent["history"]>[number]["role"];

const ROLES: Record<Role, string> = { user: "The user said", assistant: "The team said", system: "The system said" };
const REPLY_LIMITS = [1, 2, 3, 5, 10, 20, 50];

export function TurnsPart({ content: { turns = [] }, edit }: PartProps): ReactNode {
  return (
    <Part
      title="Further turns"
      help={!turns.length && "What the user says next, in order."}
      action={<AddButton label="Add a turn" onAdd={() => edit({ turns: [...turns, ""] })} />}
    >
      <Entries noun="Turn" items={turns} onChange={(next) => edit({ turns: next })}>
        {(turn, change) => ({
          head: <TextArea aria-label="Message" value={turn} onChange={({ target }) => change(target.value)} />,
        })}
      </Entries>
    </Part>
  );
}

export function SimulatedUserPart({ content: { simulatedUser }, edit }: PartProps): ReactNode {
  return (
    <Part
      title="Simulated user"
      help={!simulatedUser && "A model answers the team's questions, with a goal that the team never sees."}
      action={
        !simulatedUser && <AddButton label="Add a simulated user" onAdd={() => edit({ simulatedUser: { goal: "" } })} />
      }
    >
      <Entries
        noun="User"
        items={simulatedUser ? [simulatedUser] : []}
        onChange={([next]) => edit({ simulatedUser: next })}
      >
        {(user, change) => ({
          head: (
            <TextArea
              aria-label="Goal"
              placeholder="Such as: Get a refund for order 4417"
              value={user.goal}
              onChange={({ target }) => change({ ...user, goal: target.value })}
            />
          ),
          body: (
            <>
              <Select
                aria-label="Most replies"
                value={user.maxTurns ?? ""}
                onChange={({ target }) => change({ ...user, maxTurns: Number(target.value) || undefined })}
              >
                <option value="">The usual limit on replies</option>
                {[...new Set([...REPLY_LIMITS, user.maxTurns ?? 1])].map((limit) => (
                  <option key={limit} value={limit}>
                    At most {limit} {limit === 1 ? "reply" : "replies"}
                  </option>
                ))}
              </Select>
              {!user.goal && <Hint>It counts once it has a goal.</Hint>}
            </>
          ),
        })}
      </Entries>
    </Part>
  );
}

function SavedState({ onRemove }: { onRemove(): void }): ReactNode {
  const [isAsking, setIsAsking] = useState(false);
  return (
    <div className="flex items-center gap-2 rounded-lg border bg-sunken py-1.5 pr-1.5 pl-3">
      <History className="text-muted" />
      <span className="grow">What the team remembered in a session</span>
      <IconButton label="Remove the state" onClick={() => setIsAsking(true)}>
        <X />
      </IconButton>
      {isAsking && (
        <ConfirmDialog
          title="Remove this case's state?"
          description="The team will meet the task with no memory of what came before. This cannot be undone."
          action="Remove"
          onConfirm={onRemove}
          onClose={() => setIsAsking(false)}
        />
      )}
    </div>
  );
}

export function StartPart({ content: { history = [], hasState }, edit }: PartProps): ReactNode {
  const role = history.at(-1)?.role === "user" ? "assistant" : "user";
  return (
    <Part
      title="Starts from"
      help={!hasState && !history.length && "A new conversation. Add what was said before the task."}
      action={
        !hasState && (
          <AddButton
            label="Add an earlier message"
            onAdd={() => edit({ history: [...history, { role, content: "" }] })}
          />
        )
      }
    >
      {hasState && <SavedState onRemove={() => edit({ hasState: undefined })} />}
      <Entries noun="Earlier message" items={history} onChange={(next) => edit({ history: next })}>
        {(message, change) => ({
          head: (
            <Select
              aria-label="Speaker"
              value={message.role}
              onChange={({ target }) => change({ ...message, role: target.value as Role })}
            >
              {Object.entries(ROLES).map(([value, label]) => (
                <option key={value} value={value}>
                  {label}
                </option>
              ))}
            </Select>
          ),
          body: (
            <TextArea
              aria-label="Message"
              className="max-h-32!"
              value={message.content}
              onChange={({ target }) => change({ ...message, content: target.value })}
            />
          ),
        })}
      </Entries>
    </Part>
  );
}
