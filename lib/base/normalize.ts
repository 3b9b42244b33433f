/** Unicode's own bound for text that is safe to stream. The two kana signs decompose into marks. */
const MANY_MARKS = /([\p{M}\uFF9E\uFF9F]{30})/u;

/** Use this for a text of any length. `String.normalize` sorts a run of combining marks in quadratic time. */
export function normalized(text: string, form: "NFC" | "NFD" | "NFKC" | "NFKD" = "NFC"): string {
  return text
    .split(MANY_MARKS)
    .map((piece) => piece.normalize(form))
    .join("");
}
