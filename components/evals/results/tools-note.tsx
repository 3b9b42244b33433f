import { ShieldAlert, ShieldCheck } from "lucide-react";
import type { ReactNode } from "react";
import type { Evaluation } from "@/lib/config/evals/evaluation";
import { formatList } from "../../ui/format";

const MOST_NAMES = 3;

/** Which tools were stubbed, and which were live. */
export function ToolsNote({ evaluation: { stubbedTools, request, endedAt } }: { evaluation: Evaluation }): ReactNode {
  const stubbed = [...new Set(stubbedTools.map(({ name }) => name))];
  const { liveTools } = request;
  const [one, many] = endedAt ? ["was", "were"] : ["is", "are"];
  const were = (names: string[]): string => `${formatList(names, MOST_NAMES)} ${names.length === 1 ? one : many}`;
  const ways = stubbedTools.map(({ source }) => (source === "placeholder" ? "with placeholders" : "from stubs"));
  const sources = [...new Set(ways)].sort().join(" or ");
  return (
    <div className="grid min-w-0 text-sm wrap-anywhere">
      {stubbed.length > 0 && (
        <p title={stubbed.join(", ")} className="flex gap-1.5 text-muted">
          <ShieldCheck className="mt-0.5" /> {were(stubbed)} answered {sources}, and never called
        </p>
      )}
      {liveTools.length > 0 && (
        <p className="flex gap-1.5 text-warning">
          <ShieldAlert className="mt-0.5" /> {liveTools === "all" ? `All tools ${many}` : were(liveTools)} live
        </p>
      )}
    </div>
  );
}
