import type { CDPSession } from "playwright-core";
import type { ToolFile } from "@/lib/protocol/messages";
import { drawMarks, type Mark } from "./in-page/draw-marks";
import { script } from "./in-page/script";

/** In characters of base64. A page of photographs takes several times this as a PNG, and is sent as a JPEG. */
const LARGEST_PNG = 400_000;

function picture(name: string, data: string, isPng: boolean): ToolFile {
  return { name: `${name}.${isPng ? "png" : "jpg"}`, mediaType: isPng ? "image/png" : "image/jpeg", data };
}

export async function takeScreenshot(session: CDPSession): Promise<ToolFile> {
  const png = await session.send("Page.captureScreenshot", { format: "png" });
  if (png.data.length <= LARGEST_PNG) return picture("screenshot", png.data, true);
  const { data } = await session.send("Page.captureScreenshot", { format: "jpeg", quality: 80 });
  return picture("screenshot", data, false);
}

/** The drawing is done in an isolated JavaScript context, because the page must not see the pixels of other sites' frames. */
export async function withMarks(screenshot: ToolFile, marks: Mark[], session: CDPSession): Promise<ToolFile> {
  const { frameTree } = await session.send("Page.getFrameTree");
  const world = await session.send("Page.createIsolatedWorld", { frameId: frameTree.frame.id, worldName: "marks" });
  const { result, exceptionDetails } = await session.send("Runtime.evaluate", {
    expression: script(drawMarks, { screenshot: screenshot.data, largestPng: LARGEST_PNG, marks }),
    contextId: world.executionContextId,
    awaitPromise: true,
    returnByValue: true,
  });
  if (exceptionDetails) throw new Error(result.description);
  const [type = "", data = ""] = String(result.value).split(",");
  return picture("marked", data, type.includes("png"));
}
