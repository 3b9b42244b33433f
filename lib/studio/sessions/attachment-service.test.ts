import { expect, test } from "vitest";
import { OWNER } from "@/lib/auth/caller";
import { MAX_ATTACHED_BYTES, MAX_IMAGE_BYTES, splitNote } from "@/lib/protocol/attachments";
import { assistant, model, roundRobin, scripted } from "@/testing/components";
import { pdfOf } from "@/testing/documents";
import { studioWith } from "@/testing/open-studio";
import { fileSurfer } from "@/testing/surfers";

const PNG = Buffer.from("89504e470d0a1a0a0000000d49484452", "hex");
const file = (name, content) => ({ name, bytes: Buffer.from(content) });

async function attaching(fields = {}) {
  const handle = await studioWith(assistant("ann", model("http://127.0.0.1:9/v1", fields)));
  const { attachments } = handle.studio;
  return Object.assign(handle, {
    attach: (...files) => attachments.attach(handle.sessionId, "Look.", files),
    read: (name) => attachments.read(handle.sessionId, name),
  });
}

test("the model gets images, the text that fits, and the name of everything", async () => {
  const { studio, sessionId, read } = await attaching();
  const { type, content } = await studio.attachments.task(sessionId, "Look.", [
    file("policy.pdf", await pdfOf(["Refunds take ten days."])),
    file("log.txt", `first line\n${"filler\n".repeat(20_000)}last line`),
    file("data.bin", [0, 1, 2, 0, 255]),
    file("photo", PNG),
  ]);
  const [text, ...images] = content;

  expect([type, images]).toEqual(["MultiModalMessage", [{ data: PNG.toString("base64") }]]);
  expect(text).toContain("Refunds take ten days.");
  expect(text).toMatch(/log\.txt .*only its start.*first line/s);
  expect(text).not.toContain("last line");
  expect(text).toMatch(/data\.bin .*not shown/);
  expect(splitNote(text)).toMatchObject({
    typed: "Look.",
    files: [{ name: "policy.pdf" }, {}, { size: "5 bytes" }, {}],
  });
  expect(String(await read("log.txt"))).toContain("last line");
});

test.each([
  ["a hosted model that no list knows", { model: "gpt-9" }, "x", 99_995],
  ["a model with a window of its own", { context_window: 30_005 }, "x", 30_000],
  ["the same, in Chinese", { context_window: 30_005 }, "海", 10_000],
  ["a local model whose window is not set", {}, "x", 1500],
])("a long document fills the room that the others leave, for %s", async (_, fields, letter, shown) => {
  const { attach } = await attaching(fields);
  const { text } = await attach(file("long.txt", letter.repeat(120_000)), file("short.txt", "Tides"));
  expect([text.match(/(x|海){100,}/)[0].length, text.includes("Tides")]).toEqual([shown, true]);
});

test("a file stays in the folder, and replaces nothing", async () => {
  const { attach, read } = await attaching();
  const names = async (...files) => (await attach(...files)).files.map(({ name }) => name);
  expect(await names(file("../../a.txt", "one"), file("a.txt", "two"), file("a.txt", "one"))).toEqual([
    "a.txt",
    "a-2.txt",
    "a.txt",
  ]);
  expect(await names(file("..", "x"), file('.b"\n.txt', "x"), file("報告 (1).txt", "x"))).toEqual([
    "file",
    "b__.txt",
    "報告 (1).txt",
  ]);

  for (const name of ["../work/a.txt", "/etc/hostname", "a\0", "."]) {
    await expect(read(name)).rejects.toMatchObject({ code: "not_found" });
  }
  expect(String(await read("a-2.txt"))).toBe("two");
});

test("each limit is named, and nothing of a refused message is saved", async () => {
  const { attach, read } = await attaching();
  const half = Buffer.alloc(MAX_ATTACHED_BYTES / 2 + 1, "a");
  await expect(attach(file("ok.txt", "x"), file("none.txt", ""))).rejects.toThrow("none.txt is empty");
  await expect(attach(file("a", half), file("b", half))).rejects.toThrow("takes 10 MB of files");
  await expect(attach(...Array(11).fill(file("a", "x")))).rejects.toThrow("takes 10 files");
  await expect(attach(file("big.png", Buffer.concat([PNG], MAX_IMAGE_BYTES + 1)))).rejects.toThrow("scale it down");
  await expect(read("ok.txt")).rejects.toMatchObject({ code: "not_found" });
});

test("the file surfer reads an attachment", async () => {
  const surfer = fileSurfer(scripted([["open_path", { path: "notes.txt" }]]));
  const { studio, sessionId, complete } = await studioWith(roundRobin([surfer]));
  await studio.attachments.attach(sessionId, "", [file("notes.txt", "The kettle is blue.")]);
  expect((await complete("Read it.")).messages.at(-1).content).toContain("The kettle is blue.");
});

test("a message that the full queue refuses leaves no file", async () => {
  const { studio, sessionId } = await studioWith(assistant("ann", scripted()), "everything", { maxQueuedRuns: 0 });
  const request = { kind: "task", sessionId, task: "Look.", files: [file("notes.txt", "Hello.")] };
  await expect(studio.starter.start(request, { caller: OWNER, source: "api" })).rejects.toThrow("queue is full");
  await expect(studio.attachments.read(sessionId, "notes.txt")).rejects.toThrow("has no file");
});
