import type { Component, ComponentType } from "@/lib/config/component";

export interface LibraryPart {
  id: string;
  name: string;
  type: ComponentType;
  /** Ready to put in a team. A model carries its link. */
  component: Component;
  /** It changes with every edit. A save that gives it replaces no later edit. */
  digest: string;
}

export interface PartUser {
  id: string;
  name: string;
}

export interface AddedGallery {
  id: string;
  name: string;
  outcome: "added" | "updated" | "unchanged";
  /** What the import changed or could not carry. */
  notes: string[];
}

export interface GallerySummary {
  id: string;
  name: string;
  source: string | null;
  partCount: number;
}
