export const PAGE_SIZE = 50;

/** How many rows of a list a page shows. Its "Show more" link raises `?shown=`. */
export function shownCount(shown: string | undefined, atFirst = PAGE_SIZE): number {
  return /^[1-9]\d{0,5}$/.test(shown ?? "") ? Number(shown) : atFirst;
}
