"use client";

import { Check, Copy } from "lucide-react";
import { type ReactNode, useEffect, useRef, useState } from "react";
import { toast } from "sonner";
import { buttonStyle } from "../ui/button-style";
import styles from "./code-block.module.css";

const CONFIRM_MS = 1500;

export function CodeBlock({ children }: { children?: ReactNode }): ReactNode {
  const code = useRef<HTMLPreElement>(null);
  const [isCopied, setIsCopied] = useState(false);
  useEffect(() => {
    const timer = isCopied ? setTimeout(setIsCopied, CONFIRM_MS, false) : undefined;
    return () => clearTimeout(timer);
  }, [isCopied]);

  async function copy(): Promise<void> {
    try {
      await navigator.clipboard.writeText(code.current?.textContent?.replace(/\n$/, "") ?? "");
      setIsCopied(true);
    } catch {
      if (code.current) getSelection()?.selectAllChildren(code.current);
      toast.warning("The browser does not let this page copy; the code is selected, so press Ctrl-C.");
    }
  }

  return (
    <div className="relative not-first:mt-2.5">
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: the keyboard scrolls it */}
      <pre ref={code} tabIndex={0} className={styles.code}>
        {children}
      </pre>
      <button
        type="button"
        aria-label={isCopied ? "Copied" : "Copy code"}
        title="Copy code"
        onClick={copy}
        className={`${buttonStyle("ghost", "icon")} absolute top-2 right-2 bg-subtle`}
      >
        {isCopied ? <Check /> : <Copy />}
      </button>
    </div>
  );
}
