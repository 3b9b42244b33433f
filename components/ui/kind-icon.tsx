import * as Lucide from "lucide-react";
import type { ReactNode } from "react";

/** The icons that kinds may name. Listing them keeps the rest of Lucide out of the bundle. */
export const KIND_ICONS: Record<string, Lucide.LucideIcon> = {
  "book-open": Lucide.BookOpen,
  bot: Lucide.Bot,
  braces: Lucide.Braces,
  brain: Lucide.Brain,
  calculator: Lucide.Calculator,
  "circle-stop": Lucide.CircleStop,
  clock: Lucide.Clock,
  cloud: Lucide.Cloud,
  code: Lucide.Code,
  coins: Lucide.Coins,
  container: Lucide.Container,
  cpu: Lucide.Cpu,
  database: Lucide.Database,
  "database-zap": Lucide.DatabaseZap,
  eraser: Lucide.Eraser,
  flag: Lucide.Flag,
  "fold-vertical": Lucide.FoldVertical,
  "folder-search": Lucide.FolderSearch,
  funnel: Lucide.Funnel,
  globe: Lucide.Globe,
  hand: Lucide.Hand,
  "hard-drive": Lucide.HardDrive,
  hash: Lucide.Hash,
  history: Lucide.History,
  "key-round": Lucide.KeyRound,
  "list-checks": Lucide.ListChecks,
  "list-end": Lucide.ListEnd,
  merge: Lucide.Merge,
  "message-square": Lucide.MessageSquare,
  network: Lucide.Network,
  "notebook-text": Lucide.NotebookText,
  octagon: Lucide.Octagon,
  plug: Lucide.Plug,
  repeat: Lucide.Repeat,
  ruler: Lucide.Ruler,
  "scroll-text": Lucide.ScrollText,
  search: Lucide.Search,
  shuffle: Lucide.Shuffle,
  sparkles: Lucide.Sparkles,
  split: Lucide.Split,
  "square-code": Lucide.SquareCode,
  terminal: Lucide.Terminal,
  timer: Lucide.Timer,
  user: Lucide.User,
  "user-check": Lucide.UserCheck,
  users: Lucide.Users,
  wrench: Lucide.Wrench,
};

export function KindIcon({ name, className }: { name: string | undefined; className?: string }): ReactNode {
  const Icon = KIND_ICONS[name ?? ""] ?? Lucide.Puzzle;
  return <Icon className={className} />;
}
