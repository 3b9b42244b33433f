// Seeded text whose words are as unevenly used as those of English: "the" is in nearly every message, and most are rare.
const COMMONEST =
  `the of and to a in is that for it with as on be this you are not or at by from have we can an will your
  which they there their more then these than them about all one if so has our would should could also what when into
  team time test use new data next first order report customer price plan review result step change value number problem
  content context control contract company complete process product project provide program state start status`.split(
    /\s+/,
  );
const SYLLABLES = "an be con de er for ge his in jo ka le men not or pro qui re st ter un ver wi the".split(" ");
const VOCABULARY = 30_000;

let state = 1;

export function random() {
  state = (state * 48_271) % 2_147_483_647;
  return state / 2_147_483_647;
}

function word() {
  const rank = Math.floor(VOCABULARY ** random()) - 1;
  const digits = [...rank.toString(SYLLABLES.length)];
  return COMMONEST[rank] ?? digits.map((digit) => SYLLABLES[Number.parseInt(digit, SYLLABLES.length)]).join("");
}

export function prose(words) {
  return `${Array.from({ length: words }, word).join(" ")}.`;
}
