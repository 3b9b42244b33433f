// With its styles and fonts this is large, so it is loaded with the first formula.
import katex from "katex";
import "katex/dist/katex.min.css";
import "./typeset.css";
import type { Formula } from "./formulas";

const MOST_CHARACTERS = 5000;
/** A few macros that use each other can fill the page. */
const DEFINES_MACRO = /\\([gex]?def|(future)?let|(re)?newcommand|providecommand)(?![A-Za-z])/;

/** HTML that holds no link, image or style of the formula's choosing, or else why there is none. */
export function typeset({ tex, isDisplay }: Formula): { html?: string; problem?: string } {
  if (tex.length > MOST_CHARACTERS) return { problem: "This formula is too long to typeset." };
  if (DEFINES_MACRO.test(tex)) return { problem: "A formula that defines macros is not typeset." };
  try {
    return { html: katex.renderToString(tex, { displayMode: isDisplay, strict: "ignore", trust: false, maxSize: 10 }) };
  } catch (error) {
    const cause = error instanceof katex.ParseError ? error.rawMessage : "It is too complex";
    return { problem: `This formula could not be typeset. ${cause}.` };
  }
}
