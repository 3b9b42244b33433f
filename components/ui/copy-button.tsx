"use client";

import { Check, Copy } from "lucide-react";
import { type ReactNode, useState } from "react";
import { toast } from "sonner";
import { IconButton } from "./button";

export function CopyButton({ label, text }: { label: string; text: string }): ReactNode {
  const [copied, setCopied] = useState<string>();
  async function copy(): Promise<void> {
    try {
      await navigator.clipboard.writeText(text);
      setCopied(text);
      setTimeout(() => setCopied(undefined), 2000);
    } catch {
      toast.error("The browser does not let this page copy; select the text and copy it yourself.");
    }
  }
  return (
    <IconButton label={copied === text ? "Copied" : label} onClick={copy}>
      {copied === text ? <Check /> : <Copy />}
    </IconButton>
  );
}
