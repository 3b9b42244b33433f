"use client";

import { Popover } from "radix-ui";
import { type ReactNode, useState } from "react";
import { isObject, setAt } from "@/lib/base/json";
import { DEFAULT_CEILING } from "@/lib/config/budget";
import type { Ceiling } from "@/lib/config/ceiling";
import { type Component, extensionOf, withExtension } from "@/lib/config/component";
import { Button } from "../../ui/button";
import { Form, Input, Labelled } from "../../ui/form";
import { formatCount } from "../../ui/format";
import { PopoverPanel } from "../../ui/popover-panel";
import { useBuilder } from "../store";
import { CHIP } from "./chip";

function withCeiling(root: Component, calls: number | undefined): Component {
  const { budget } = extensionOf(root);
  const changed = setAt(isObject(budget) ? budget : {}, ["max_model_calls"], calls);
  return withExtension(root, { budget: Object.keys(changed).length ? changed : undefined });
}

function CeilingForm({ calls, isDefault, onDone }: Ceiling & { onDone(): void }): ReactNode {
  const edit = useBuilder((state) => state.edit);
  const [text, setText] = useState(isDefault ? "" : String(calls));
  function save(): void {
    edit((document) => withCeiling(document, Number(text) || undefined));
    onDone();
  }
  return (
    <Form onSubmit={save}>
      <Labelled
        label="Model calls per run"
        help="A run that nothing else has stopped ends here. Calls in inner teams count too."
      >
        {(control) => (
          <div className="flex items-center gap-2">
            <Input
              {...control}
              type="number"
              min={1}
              max={Number.MAX_SAFE_INTEGER}
              placeholder={String(DEFAULT_CEILING)}
              value={text}
              onChange={({ target }) => setText(target.value)}
            />
            <Button type="submit" variant="primary">
              Set
            </Button>
          </div>
        )}
      </Labelled>
    </Form>
  );
}

/** The ceiling belongs to the outermost team, whichever team's header shows it. */
export function CeilingChip(ceiling: Ceiling): ReactNode {
  const [isOpen, setIsOpen] = useState(false);
  return (
    <Popover.Root open={isOpen} onOpenChange={setIsOpen}>
      <Popover.Trigger className={`${CHIP} shrink-0`}>{formatCount(ceiling.calls, "model call")}</Popover.Trigger>
      <PopoverPanel aria-label="Ceiling" className="w-72 p-3!">
        <CeilingForm {...ceiling} onDone={() => setIsOpen(false)} />
      </PopoverPanel>
    </Popover.Root>
  );
}
