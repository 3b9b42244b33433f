// Apart from gallery.ts, which pages import, so that they do not load the decoder.
import { type Gallery, readGallery } from "./gallery";
import { readDocument } from "./read-document";

export function readGalleryFile(bytes: Uint8Array, name: string): { gallery: Gallery; notes: string[] } {
  const document = readDocument(bytes, name);
  const { gallery, notes } = readGallery(document.value, name);
  return { gallery, notes: [...document.notes, ...notes] };
}
