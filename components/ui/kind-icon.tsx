import * as Lucide from "lucide-react";
import type { ReactNode } from "react";

/** The icons that kinds may name. Listing them keeps the rest of Lucide out of the bundle. */
export const KIND_ICONS: Record<string, Lucide.LucideIcon> = {
  "book-open": Lucide.BookOpen,
  bot: Lucide.Bot,
  calculator: Lucide.Calculator,
  clock: Lucide.Clock,
  code: Lucide.Code,
  container: Lucide.Container,
  cpu: Lucide.Cpu,
  flag: Lucide.Flag,
  "folder-search": Lucide.FolderSearch,
  globe: Lucide.Globe,
  hash: Lucide.Hash,
  history: Lucide.History,
  "list-checks": Lucide.ListChecks,
  merge: Lucide.Merge,
  network: Lucide.Network,
  plug: Lucide.Plug,
  repeat: Lucide.Repeat,
  "scroll-text": Lucide.ScrollText,
  search: Lucide.Search,
  shuffle: Lucide.Shuffle,
  split: Lucide.Split,
  terminal: Lucide.Terminal,
  user: Lucide.User,
  users: Lucide.Users,
  wrench: Lucide.Wrench,
};

export function KindIcon({ name, className }: { name: string | undefined; className?: string }): ReactNode {
  const Icon = KIND_ICONS[name ?? ""] ?? Lucide.Puzzle;
  return <Icon className={className} />;
}
