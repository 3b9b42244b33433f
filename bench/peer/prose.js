// Seeded text in which no two replies are alike, so that nothing is gained by storing a repeated reply once.
const REPLY_BYTES = 200;
const VOCABULARY = 5000;
const SYLLABLES = "an be con de er for ge his in jo ka le men not or pre qui re st ter un ver wi ly".split(" ");

let state = 1;

function random() {
  state = (state * 48_271) % 2_147_483_647;
  return state / 2_147_483_647;
}

/** As in a real language, a few short words are common and most are rare. */
export function nextWord() {
  const digits = Math.floor(VOCABULARY ** random()).toString(SYLLABLES.length);
  return [...digits].map((digit) => SYLLABLES[Number.parseInt(digit, SYLLABLES.length)]).join("");
}

export function nextReply() {
  let text = nextWord();
  while (text.length < REPLY_BYTES) text += ` ${nextWord()}`;
  return `${text.slice(0, REPLY_BYTES - 1)}.`;
}
