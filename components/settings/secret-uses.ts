import type { ItemOf } from "@/lib/api/types";
import { formatCount, formatList } from "../ui/format";

type Use = ItemOf<"listSecrets">["uses"][number];

const PHRASES = {
  team: "the team",
  deleted_team: "the deleted team",
  model: "the model",
  part: "the saved part",
  gallery: "the gallery",
  collection: "the collection",
  history: "earlier versions of",
};

const isEarlier = ({ by }: Use): boolean => by === "history" || by === "runs";

function listOf(uses: Use[], most: number): string {
  const phrases = uses.map((use) =>
    use.by === "runs" ? formatCount(use.count, "earlier run") : `${PHRASES[use.by]} “${use.name}”`,
  );
  return formatList(phrases, most);
}

export function describeUses(uses: Use[], most = 3): string {
  if (!uses.length) return "No team or model names it";
  return `${uses.every(isEarlier) ? "Kept only for" : "Used by"} ${listOf(uses, most)}`;
}

export function consequenceOfDeleting(uses: Use[]): string {
  if (!uses.length) return "No team or model in this studio names it. Its value cannot be brought back.";
  const loss = uses.every(isEarlier)
    ? "To run such a version, or to resume, retry or fork such a run, you would have to save it again"
    : "Whatever needs it fails until it has a value again";
  return `${describeUses(uses, 12)}. ${loss}.`;
}
