import { createElement } from "react";
import { renderToStaticMarkup } from "react-dom/server";
import { expect, test, vi } from "vitest";
import { Markdown } from ".";
import { insertPlaceholders } from "./placeholders";
import { typeset } from "./typeset";

vi.mock("../../ui/copy-button", () => ({ CopyButton: () => null }));
vi.mock("./image", () => ({}));
vi.mock("./formula-view", () => ({ FormulaView: ({ tex, isDisplay }) => (isDisplay ? `⟦${tex}⟧` : `⟨${tex}⟩`) }));

const htmlOf = (text) =>
  renderToStaticMarkup(createElement(Markdown, { text })).replace(/^<div[^>]*>|<\/div>$| target=.*?noreferrer"/g, "");
const inline = (text) => htmlOf(text).replace(/^<p>|<\/p>$/g, "");

test.each([
  "Crossings take 3~5 hours and cost 40~60 crowns.",
  "Tickets cost $5 or $8, US$9, $5-$10, $5/$6 and 4$ or 7$.",
  "From $ 5 to $ 8 in the $$ to $$$ range, or $$ and $$.",
  "价格是$5，折扣后是$4。用$表示美元，用$也行。",
  "Set $PATH:$(pwd), $HOME/$USER and $A$B.",
  "So 2*3*4 is 24.",
  "A stray \ufdd00\ufdd1 stays.",
  String.raw`Half way: \(a*b + c*d \in \{1`,
])("%s stays as it is", (text) => expect(inline(text)).toBe(text));

test.each([
  [String.raw`$5 or $8 when \(a*b + c*d \in \{1\}\).`, String.raw`$5 or $8 when ⟨a*b + c*d \in \{1\}⟩.`],
  ["Pay $5 if $x$ and $2y_1$, the $n$th of $ a^2 $.", "Pay $5 if ⟨x⟩ and ⟨2y_1⟩, the ⟨n⟩th of ⟨ a^2 ⟩."],
  ["当$x=1$时，**$y$**很大", "当⟨x=1⟩时，<strong>⟨y⟩</strong>很大"],
  ["So\n$$\na\n=\n\n- b\n$$\nholds", "So⟦\na\n=\n\n- b\n⟧holds"],
  [String.raw`\[ a \\[2pt] b \] and $$c$$`, String.raw`⟦ a \\[2pt] b ⟧and⟦c⟧`],
  [String.raw`\begin{align}a\end{align}`, String.raw`⟦\begin{align}a\end{align}⟧`],
  ["```math\na\n```", "⟦a⟧"],
  [String.raw`See \[1\], \(an aside\) and \$x\$.`, "See [1], (an aside) and $x$."],
  ["`$a$` and `\\(b\\)` or $c$", "<code>$a$</code> and <code>\\(b\\)</code> or ⟨c⟩"],
  ["$$\n\\frac{a_1}{b_\n- 2", "$$<br/>\n\\frac{a_1}{b_<br/>\n- 2"],
  ["这是**「重点」**内容，**注意：**はい", "这是<strong>「重点」</strong>内容，<strong>注意：</strong>はい"],
  [
    "见https://a.com/x，或**www.b.cn**。",
    '见<a href="https://a.com/x">https://a.com/x</a>，或<strong><a href="http://www.b.cn">www.b.cn</a></strong>。',
  ],
  ["https://a.com에서", '<a href="https://a.com">https://a.com</a>에서'],
  ["（https://a.com/北京）", '（<a href="https://a.com/%E5%8C%97%E4%BA%AC">https://a.com/北京</a>）'],
  ["[图](https://a.com/x)。", '<a href="https://a.com/x">图</a>。'],
  ["one\ntwo  \nthree ~~four~~ <b>", "one<br/>\ntwo<br/>\nthree <del>four</del> &lt;b&gt;"],
])("%j is shown as %j", (text, html) => expect(inline(text)).toBe(html));

test("formulas and breaks keep to their cells, items and quotes", () => {
  expect(htmlOf("| a | b |\n| - | - |\n| $|x|$ | 1<br>2 |\n| $5 | $8 |")).toContain(
    "<td>⟨|x|⟩</td><td>1<br/>\n2</td></tr><tr><td>$5</td><td>$8</td>",
  );
  expect(htmlOf("1. So\n   \\[\n   a\n   \\]\n2. one\n   two")).toContain(
    "<li>So⟦\n   a\n   ⟧</li>\n<li>one<br/>\ntwo</li>",
  );
  expect(htmlOf("> $$\n> a\n> $$")).toContain("<p>⟦\na\n⟧</p>");
});

test.each(["```sh\necho $$ $a$ \\(b\\)\n```\n\n$$", "    echo $$ $a$ \\(b\\)", "- ~~~\n  echo $$ $a$ \\(b\\)"])(
  "the code in %j is left alone",
  (text) => expect(htmlOf(text)).toContain(">echo $$ $a$ \\(b\\)\n</code>"),
);

test("each block has the direction of most of its text", () => {
  const html = htmlOf("API זה ממשק תכנות\n\nThe word שלום means peace.\n\n- مرحبا\n\n| שם |\n| - |");
  expect(html.match(/<\w+ dir="\w+"/g)).toEqual(['<p dir="rtl"', '<ul dir="rtl"', '<div dir="rtl"']);
});

test.each(["\\(", "\\[a", "$ ", "$$ a ", "a`", " ", "\\begin{align}", "http://", "\n"])(
  "a flood of %j is scanned",
  (unit) => {
    expect(insertPlaceholders(`${unit.repeat(100_000)}\n\n\`x\` $y$`).pieces.at(-1).source).toBe("$y$");
  },
);

test("a long run of backticks that opens no block is scanned", () => {
  expect(insertPlaceholders(`${"`".repeat(500_000)} a\`\n\n$y$`).pieces.at(-1).source).toBe("$y$");
});

test.each([
  [String.raw`\frac{1}{`, "could not be typeset"],
  ["x+".repeat(3000), "too long"],
  [String.raw`\def\a{\a\a}\a`, "macros"],
])("a bad formula has a reason (%#)", (tex, reason) => {
  expect(typeset({ tex, isDisplay: false })).toEqual({ problem: expect.stringContaining(reason) });
});

test("a formula cannot link, load or write HTML", () => {
  const tex = String.raw`\href{https://a.com}{a}\includegraphics{https://a.com/b}\text{<img src=c>}`;
  expect(typeset({ tex, isDisplay: false }).html).not.toMatch(/<(a|img) /);
});
