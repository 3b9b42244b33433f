import type { CDPSession } from "playwright-core";
import type { ToolFile } from "@/lib/config/messages";
import { type Mark, paintMarks } from "./in-page/paint";
import { script } from "./in-page/script";

/** In characters of base64. A page of photographs takes several times this as a PNG, and is sent as a JPEG. */
const LARGEST_PNG = 600_000;

export async function takeScreenshot(session: CDPSession): Promise<ToolFile> {
  const png = await session.send("Page.captureScreenshot", { format: "png" });
  if (png.data.length <= LARGEST_PNG) return { name: "screenshot.png", mediaType: "image/png", data: png.data };
  const { data } = await session.send("Page.captureScreenshot", { format: "jpeg", quality: 80 });
  return { name: "screenshot.jpg", mediaType: "image/jpeg", data };
}

/** The painting is done in a world of its own, because the page must not see the pixels of other sites' frames. */
export async function withMarks(screenshot: ToolFile, marks: Mark[], session: CDPSession): Promise<ToolFile> {
  const { name, mediaType, data } = screenshot;
  const { frameTree } = await session.send("Page.getFrameTree");
  const world = await session.send("Page.createIsolatedWorld", { frameId: frameTree.frame.id, worldName: "marks" });
  const { result, exceptionDetails } = await session.send("Runtime.evaluate", {
    expression: script(paintMarks, { screenshot: data, mediaType, marks }),
    contextId: world.executionContextId,
    awaitPromise: true,
    returnByValue: true,
  });
  if (exceptionDetails) throw new Error(result.description);
  return { name: name.replace("screenshot", "marked"), mediaType, data: result.value };
}
