import fc from "fast-check";
import Markdown from "react-markdown";
import remarkGfm from "remark-gfm";
import { expect, test } from "vitest";
import { inertMarkdown } from "./inert-markdown";

function nodesOf(text, plugins) {
  const nodes = [];
  const visit = (node) => {
    nodes.push(node);
    node.children?.forEach(visit);
  };
  Markdown({ children: text, remarkPlugins: [...plugins, () => visit] });
  return nodes;
}

test("ordinary Markdown and code stay as they are", async () => {
  const text = `# Title

**Use** \`Array<string>\` if a < b, as [the docs](https://x.test/a_(b) "Docs") and <https://x.test> say.

1. Write:
   \`\`\`html
   <b>bold</b>

   <!-- note -->
   \`\`\`

> \`\`\`
> <i>
> \`\`\`

| a | b |
| - | - |
| \`<p>\` | \`a \\| b\` |`;
  expect(await inertMarkdown(text)).toBe(text);
});

test("HTML, images and definitions are shown as text", async () => {
  expect(
    await inertMarkdown("<script>a</script> <!-- ![a](http://x.test/p.png) [b](javascript:c)\n\n[//]: # (hidden)"),
  ).toBe("&lt;script>a&lt;/script> &lt;!-- &#33;[a](http://x.test/p.png) [b]\\(javascript:c)\n\n[//]\\: # (hidden)");
});

test("no message holds HTML, an image or a script's link, or swallows what follows it", async () => {
  const pieces = [
    ...["\n", "\n", "\n", "\n\n", "\r", " ", " ", "  ", "    ", "\t", "> ", ">", "- ", "2. ", "a", "\\", "\u2028", '"'],
    ...["`", "`", "``", "```", "\n```", "````", "~~~", "<b>", "<b>", "`<b>`", "<!--", "<", "<pre>", "|", "\n-|-\n"],
    ...["[", "]", "](", ")", "]: ", "!", "![a](b)", "[a](javascript:b)", "http://x.test/", "www.x.test", "[a](b)"],
  ];
  const message = fc.array(fc.constantFrom(...pieces), { maxLength: 24, size: "max" }).map((parts) => parts.join(""));
  const property = fc.asyncProperty(message, fc.constantFrom([], [remarkGfm]), async (text, plugins) => {
    const nodes = nodesOf(`${await inertMarkdown(text)}\n\n## next`, plugins);
    const isLive = ({ type, url }) => /html|image|definition/i.test(type) || /^javascript/.test(url);
    expect(nodes.filter(isLive)).toEqual([]);
    expect(nodes.at(-2)).toMatchObject({ type: "heading", children: [{ value: "next" }] });
  });
  await fc.assert(property, { seed: 17, numRuns: 400 });
});

test.each(["`", "` ``", "](a", "<http://", "> ", "\\", "-\n", "- ```\n"])(
  "200 KB of %j is done at once",
  async (piece) => {
    expect((await inertMarkdown(`${piece.repeat(2e5 / piece.length)}\n<b>`)).length).toBeLessThan(2e6);
  },
);

test("other work goes on while a long message is rewritten", async () => {
  let hasRun = false;
  setImmediate(() => {
    hasRun = true;
  });
  await inertMarkdown("<a>\n".repeat(100_000));
  expect(hasRun).toBe(true);
});
