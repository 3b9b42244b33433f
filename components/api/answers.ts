// Short names for the answers that several components pass around.
import type { AnswerOf, ItemOf } from "@/lib/api/types";

export type Team = AnswerOf<"getTeam">;
export type Session = AnswerOf<"getSession">;
export type RecordedRun = AnswerOf<"getSessionHistory">["runs"][number];
export type Replacement = AnswerOf<"getSessionHistory">["replacements"][number];
export type ComparedRun = NonNullable<AnswerOf<"getComparedRun">>;
export type RunCandidate = ItemOf<"listRunsToCompare">;
export type LibraryPart = ItemOf<"listParts">;
export type PartUser = AnswerOf<"getPart">["usedBy"][number];
export type CollectionView = ItemOf<"listCollections">;
export type CollectionDetails = AnswerOf<"getCollection">;
export type SourceView = CollectionDetails["sources"][number];
