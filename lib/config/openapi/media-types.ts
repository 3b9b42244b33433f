export const FORM = /^application\/x-www-form-urlencoded/i;
export const MULTIPART = /^multipart\/[\w-]+/i;
export const JSON_LINES = /nd-?json|jsonl/i;

export function isJsonType(mediaType: string): boolean {
  return /[/+]json\s*(;|,|$)/i.test(mediaType);
}

/** Whether an object can be written in this type. For any other, such as XML, the model writes the text itself. */
export function takesObjects(mediaType: string): boolean {
  return isJsonType(mediaType) || [FORM, MULTIPART, JSON_LINES].some((pattern) => pattern.test(mediaType));
}
