const DAY_MS = 86_400_000;

const midnightOf = (time: number): number => new Date(time).setHours(0, 0, 0, 0);

/** The reader's own day. Rounding absorbs the hour that a change of clocks adds or takes. */
export function dayLabel(time: number, now: number): string {
  const age = Math.round((midnightOf(now) - midnightOf(time)) / DAY_MS);
  if (age <= 1) return age === 1 ? "Yesterday" : "Today";
  const date = new Date(time);
  if (age < 7) return date.toLocaleDateString("en", { weekday: "long" });
  const year = date.getFullYear() === new Date(now).getFullYear() ? undefined : "numeric";
  return date.toLocaleDateString("en", { month: "long", day: "numeric", year });
}

/** The items come newest first. */
export function byDay<Item extends { updatedAt: string }>(items: Item[], now: number): [string, Item[]][] {
  const days = new Map<string, Item[]>();
  for (const item of items) {
    const label = dayLabel(Date.parse(item.updatedAt), now);
    days.set(label, [...(days.get(label) ?? []), item]);
  }
  return [...days];
}
