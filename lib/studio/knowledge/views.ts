import type { Embedding } from "@/lib/config/connections/embedding";
import type { Download } from "@/lib/memory/local-model/files";

export type { Download };

export type CollectionView = {
  id: string;
  /** What teams refer to it by. */
  name: string;
  embedding: Embedding;
  passages: number;
  /** How many passages are still to be indexed. */
  pending: number;
  /** Why indexing stopped. */
  failure: string | null;
};

interface SourceView {
  id: string;
  name: string;
  /** False for entries that an agent remembered or the user wrote. */
  isFile: boolean;
  pages: number | null;
  notes: string[];
  passages: number;
  pending: number;
}

export interface CollectionDetails extends CollectionView {
  sources: SourceView[];
  /** Set while the local model is being fetched. */
  download: Download | null;
}

export interface PassageView {
  id: number;
  content: string;
  page: number | null;
}

export interface AddedFile {
  /** For `unchanged`, the name under which the collection already holds this content. */
  name: string;
  outcome: "added" | "replaced" | "unchanged";
  notes: string[];
}
