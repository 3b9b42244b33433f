"use client";

import { useRouter } from "next/navigation";
import { type FormEvent, type ReactNode, useState } from "react";
import type { Outcome } from "@/lib/base/errors";
import { sameJson } from "@/lib/base/json";
import { Button } from "./button";
import { Form } from "./form";
import { useLeaveGuard } from "./use-leave-guard";

interface SectionProps {
  title: string;
  help: ReactNode;
  /** Buttons beside the title. */
  actions?: ReactNode;
  children: ReactNode;
}

export function Section({ title, help, actions, children }: SectionProps): ReactNode {
  return (
    <section aria-label={title}>
      <div className="mb-3 flex flex-wrap items-end gap-2">
        <div className="min-w-0 grow basis-64 sm:pr-4">
          <h2 className="font-semibold text-lg wrap-anywhere">{title}</h2>
          <p className="mt-0.5 text-muted wrap-anywhere">{help}</p>
        </div>
        {actions && <div className="flex flex-wrap gap-2">{actions}</div>}
      </div>
      <div className="divide-y overflow-hidden rounded-xl border">{children}</div>
    </section>
  );
}

export function Row({
  icon,
  name,
  note,
  children,
}: {
  icon: ReactNode;
  name: string;
  note?: string;
  children?: ReactNode;
}): ReactNode {
  return (
    <div className="flex min-h-11 items-center gap-2.5 py-1.5 pr-2 pl-4">
      <span className="text-muted">{icon}</span>
      <span className="flex min-w-0 grow flex-wrap justify-between gap-x-2.5 text-sm wrap-anywhere">
        <span className="font-mono">{name}</span>
        <span className="text-muted">{note}</span>
      </span>
      {children}
    </div>
  );
}

interface AddFormProps {
  action: string;
  /** Gets the text of the input with that name. */
  onAdd(field: (name: string) => string): Promise<Outcome<unknown>>;
  children: ReactNode;
}

/** It is emptied only once the server has taken what was typed. */
export function AddForm({ action, onAdd, children }: AddFormProps): ReactNode {
  const router = useRouter();
  const [problem, setProblem] = useState<string>();
  const [isTyped, setIsTyped] = useState(false);
  useLeaveGuard(isTyped);

  async function submit(event: FormEvent<HTMLFormElement>): Promise<void> {
    const form = event.currentTarget;
    const data = new FormData(form);
    const { error } = await onAdd((name) => String(data.get(name)));
    setProblem(error?.message);
    if (error) return;
    router.refresh();
    // What was typed while the server answered has not been sent.
    if (!sameJson([...new FormData(form).values()].map(String), [...data.values()].map(String))) return;
    form.reset();
    setIsTyped(false);
  }

  return (
    <Form
      onSubmit={submit}
      onInput={({ currentTarget }) => setIsTyped([...new FormData(currentTarget).values()].some(Boolean))}
      className="group bg-sunken p-2.5"
    >
      <div className="flex items-end gap-2 max-sm:flex-col max-sm:items-stretch">
        {children}
        <Button type="submit" className="h-8 group-aria-busy:opacity-60">
          {action}
        </Button>
      </div>
      {problem && (
        <p role="alert" className="mt-1.5 text-danger text-sm">
          {problem}
        </p>
      )}
    </Form>
  );
}
