import { normalized } from "@/lib/base/normalize";

/** So that a phrase is found whatever its case, punctuation and line breaks. */
function plain(text: string): string {
  return normalized(text, "NFKC")
    .toLowerCase()
    .replace(/[^\p{L}\p{M}\p{N}]+/gu, " ");
}

/** Whether the pieces come in this order, the first of them starting on this page. A phrase may run on to the next. */
function matches(pieces: string[], page: string, next: string): boolean {
  const own = plain(page);
  const text = plain(page + next.slice(0, 200));
  let position = 0;
  return pieces.every((piece, index) => {
    const found = text.indexOf(piece, position);
    position = found + piece.length;
    return found >= 0 && (index > 0 || found < own.length);
  });
}

/** The index of the first page from `start` on, going round, that has `search`, in which `*` stands for anything. */
export function findPage(pages: string[], search: string, start: number): number | undefined {
  const pieces = search.split("*").flatMap((piece) => plain(piece).trim() || []);
  const has = (index: number): boolean => {
    const page = pages[index] ?? "";
    // A search for signs alone, such as “€”, is taken as it stands.
    return pieces.length ? matches(pieces, page, pages[index + 1] ?? "") : page.includes(search.trim());
  };
  return pages.map((_, step) => (start + step) % pages.length).find(has);
}
