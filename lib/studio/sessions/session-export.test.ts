import { expect, test } from "vitest";
import { exportSession } from "./session-export";

const said = (source, content, type = "TextMessage") => ({ type, source, content });

async function markdownOf(...events) {
  const runs = [{ createdAt: 0, events: events.map((event, seq) => ({ seq, event })) }];
  const session = { title: "See http://x.test/<b>", teamName: "Desk", inputs: {}, createdAt: 0 };
  return [...(await exportSession({ session, history: { runs, replacements: [] } }, "markdown")).pieces].join("");
}

test("no title, reply or thought holds live HTML, or hides what follows it", async () => {
  const text = await markdownOf(
    said("ann", "<!-- a\n```\nb", "ThoughtEvent"),
    said("ann", "<img src=x>"),
    said("bob", "Bye."),
  );
  expect(text).toContain("# See http\\://x.test/\\<b\\>\n");
  expect(text).toContain("> &lt;!-- a\n> ```\n> b\n> ```\n\n&lt;img src=x>\n\n## bob\n\nBye.");
});

test("the task that an agent gives to an inner one is shown as its call, and not as the user's", async () => {
  const text = await markdownOf(
    said("user", "Go."),
    said("ann", [{ id: "1", name: "aide", arguments: '{"task":"Pay."}' }], "ToolCallRequestEvent"),
    said("user", "Pay."),
    said("aide", "Paid."),
  );
  expect(text.match(/^## .*/gm)).toEqual(["## user", "## ann", "## aide"]);
  expect(text).toContain('{"task":"Pay."}');
});

test("a reply that was cut short says so, and the next does not", async () => {
  const text = await markdownOf(
    { type: "ModelCallStarted", call: "1", agent: "ann" },
    { type: "ModelCallFinished", call: "1", finish_reason: "length" },
    said("ann", "The total is"),
    said("ann", "Bye."),
  );
  expect(text).toMatch(/The total is\n\n\*Cut short at the model’s token limit\.\*\n\nBye\.\n$/);
});
