// Writing a model's argument into a path.

/** A segment of dots would reach another address than the one that was meant. */
export function checkedSegment(segment: string, argument: string): string {
  if (/^\.\.?$/.test(segment)) throw new Error(`The argument ${argument} cannot be “${segment}”.`);
  return segment;
}

export function encodeComponent(text: string): string {
  return encodeURIComponent(text.toWellFormed());
}

/** Escapes whatever could end a path segment, and leaves the marks that are allowed within one. */
export function encodeSegment(text: string): string {
  return encodeComponent(text).replace(/%(24|26|2B|2C|3A|3B|3D|40)/g, decodeURIComponent);
}
