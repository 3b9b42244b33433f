import { randomBytes } from "node:crypto";
import sharp from "sharp";
import { expect, test } from "vitest";
import { ANTHROPIC_IMAGE_LIMITS as LIMITS, withFittedImages } from "./image-limits";

const blank = (width, height) => sharp({ create: { width, height, channels: 3, background: "teal" } });
const imageOf = async (picture) => ({ data: (await picture.toBuffer()).toString("base64") });
const said = (...content) => ({ type: "UserMessage", source: "user", content });
const factsOf = ({ data }) => sharp(Buffer.from(data, "base64")).metadata();

test("messages whose images fit are the same objects", async () => {
  const messages = [said("Look.", await imageOf(blank(10, 8000).png()), { data: "AAAA" })];
  expect((await withFittedImages(messages, LIMITS))[0]).toBe(messages[0]);
});

test.each(["png", "jpeg", "webp", "gif"])("a long %s is scaled down once, and the history keeps it", async (format) => {
  const image = await imageOf(blank(100, 10_000).toFormat(format));
  const messages = [said("Look.", image)];
  const [{ content }] = await withFittedImages(messages, LIMITS);
  expect(await factsOf(content[1])).toMatchObject({ width: 80, height: 8000 });
  expect(messages[0].content).toEqual(["Look.", image]);
  expect((await withFittedImages([said({ ...image })], LIMITS))[0].content[0]).toBe(content[1]);
});

test("a line of pixels keeps a width", async () => {
  const [{ content }] = await withFittedImages([said(await imageOf(blank(1, 30_000).png()))], LIMITS);
  expect(await factsOf(content[0])).toMatchObject({ width: 1, height: 8000 });
});

test("the limit falls with the twenty-first image", async () => {
  const [wide, small] = [await imageOf(blank(3000, 30).png()), await imageOf(blank(4, 4).png())];
  const widthAmong = async (count) => {
    const [first] = await withFittedImages([said(wide), said(...Array(count - 1).fill(small))], LIMITS);
    return (await factsOf(first.content[0])).width;
  };
  expect([await widthAmong(20), await widthAmong(21)]).toEqual([3000, 2000]);
});

test("an image of too many bytes shrinks until it fits", async () => {
  const noise = sharp(randomBytes(300 * 300 * 3), { raw: { width: 300, height: 300, channels: 3 } });
  const [{ content }] = await withFittedImages([said(await imageOf(noise.png()))], { ...LIMITS, length: 20_000 });
  expect(content[0].data.length).toBeLessThanOrEqual(20_000);
  expect((await factsOf(content[0])).format).toBe("jpeg");
});

test.each([{ count: 2 }, { totalLength: 9 }])("beyond %o the oldest images give way to a note", async (limit) => {
  const [one, two, three] = ["AAAA", "BBBB", "CCCC"].map((data) => ({ data }));
  const fitted = await withFittedImages([said(one, "and", two), said(three)], { ...LIMITS, ...limit });
  expect(fitted).toEqual([said(expect.stringContaining("left out"), "and", two), said(three)]);
});

test("a large image that is damaged becomes a note", async () => {
  const { data } = await imageOf(blank(100, 9000).png());
  expect(await withFittedImages([said({ data: data.slice(0, 80) })], LIMITS)).toEqual([
    said(expect.stringContaining("could not be scaled down")),
  ]);
});
