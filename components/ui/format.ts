export function formatDuration(milliseconds: number): string {
  if (milliseconds < 1000) return `${Math.max(0, Math.round(milliseconds))} ms`;
  if (milliseconds < 60_000) return `${(milliseconds / 1000).toFixed(1)} s`;
  return milliseconds < 7_200_000
    ? `${Math.round(milliseconds / 60_000)} min`
    : `${Math.round(milliseconds / 3_600_000)} h`;
}

export function formatCount(count: number, noun: string): string {
  return `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
}

/** Past `most` names, the rest are counted. */
export function formatList(names: string[], most = 8): string {
  const shown = names.length > most ? [...names.slice(0, most), formatCount(names.length - most, "other")] : names;
  return new Intl.ListFormat("en").format(shown);
}

export function formatAge(time: string, now = Date.now()): string {
  const minutes = Math.floor((now - Date.parse(time)) / 60_000);
  if (minutes < 1) return "just now";
  if (minutes < 60) return `${minutes} min ago`;
  return minutes < 24 * 60
    ? `${Math.floor(minutes / 60)} h ago`
    : `${formatCount(Math.floor(minutes / (24 * 60)), "day")} ago`;
}

const CENTS = new Intl.NumberFormat("en", { style: "currency", currency: "USD" });
const FRACTIONS = new Intl.NumberFormat("en", { style: "currency", currency: "USD", maximumSignificantDigits: 2 });

/** US dollars. A small amount keeps two digits, so that it never reads as nothing. */
export function formatCost(dollars: number): string {
  return (dollars >= 0.1 ? CENTS : FRACTIONS).format(dollars);
}
