export interface Searchable {
  label: string;
  help?: string | undefined;
}

/** The items that have every word of the query. Those that have it in their label, and nearest its start, come first. */
export function bestFirst<Item extends Searchable>(items: Item[], query: string): Item[] {
  const wanted = query.trim().toLowerCase();
  if (!wanted) return items;
  const hasWords = (text: string): boolean => wanted.split(/\s+/).every((word) => text.toLowerCase().includes(word));
  const rankOf = (item: Item): number => {
    const label = item.label.toLowerCase();
    return [label === wanted, label.startsWith(wanted), label.includes(wanted), hasWords(label), true].indexOf(true);
  };
  return items
    .filter(({ label, help }) => hasWords(`${label} ${help ?? ""}`))
    .sort((one, other) => rankOf(one) - rankOf(other));
}
