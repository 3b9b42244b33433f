import { ShieldAlert, ShieldCheck } from "lucide-react";
import type { ReactNode } from "react";
import type { Evaluation } from "@/lib/config/evals/evaluation";
import { formatList } from "../../ui/format";

const MOST_NAMES = 3;

const were = (names: string[]): string => `${formatList(names, MOST_NAMES)} ${names.length === 1 ? "was" : "were"}`;

/** Which tools were stubbed, and which were live. */
export function ToolsNote({ evaluation: { stubbedTools, request } }: { evaluation: Evaluation }): ReactNode {
  const stubbed = [...new Set(stubbedTools.map(({ name }) => name))];
  const { liveTools } = request;
  const sources = stubbedTools.some(({ source }) => source === "placeholder")
    ? stubbedTools.every(({ source }) => source === "placeholder")
      ? "with placeholders"
      : "from stubs or with placeholders"
    : "from stubs";
  return (
    <div className="grid min-w-0 text-sm wrap-anywhere">
      {stubbed.length > 0 && (
        <p title={stubbed.join(", ")} className="flex gap-1.5 text-muted">
          <ShieldCheck className="mt-0.5" /> {were(stubbed)} answered {sources}, and never called
        </p>
      )}
      {liveTools.length > 0 && (
        <p className="flex gap-1.5 text-warning">
          <ShieldAlert className="mt-0.5" /> {liveTools === "all" ? "All tools were" : were(liveTools)} live
        </p>
      )}
    </div>
  );
}
