"use client";

import { useState } from "react";
import type { Failure } from "@/lib/base/errors";

interface EditBase<Base> {
  /** To send with the save. Undefined once the user has been told of a conflict. */
  base: Base | undefined;
  /** What the button that saves should say. */
  action: string;
  noteFailure(failure: Failure | undefined): void;
}

/** What an edit began from, so that its save replaces someone else's change only after the user has been told. */
export function useEditBase<Base>(opened: Base): EditBase<Base> {
  const [base, setBase] = useState<Base | undefined>(opened);
  return {
    base,
    action: base === undefined ? "Save anyway" : "Save",
    noteFailure(failure) {
      if (failure?.code === "conflict") setBase(undefined);
    },
  };
}
