export const KNOWLEDGE_PAGE = "/library/knowledge";

export function pageOf(collection: string): string {
  return `${KNOWLEDGE_PAGE}?collection=${encodeURIComponent(collection)}`;
}
