import type { Box } from "./geometry";

export interface Mark {
  id: number;
  box: Box;
}

interface DrawOptions {
  /** Base64. */
  screenshot: string;
  /** In characters. A larger picture becomes a JPEG. */
  largestPng: number;
  marks: Mark[];
}

/** The screenshot with a numbered box on each mark, at most 1224 × 765, as a data URL. The page itself is not touched. */
export async function drawMarks({ screenshot, largestPng, marks }: DrawOptions): Promise<string> {
  const COLOURS = ["#d10000", "#0050d8", "#007a33", "#8a1fd1", "#b34700", "#00707d", "#c2007a"];
  const LABEL_HEIGHT = 18;
  const image = await createImageBitmap(new Blob([Uint8Array.from(atob(screenshot), (byte) => byte.charCodeAt(0))]));
  const fit = Math.min(1224 / image.width, 765 / image.height, 1);
  const canvas = document.createElementNS("http://www.w3.org/1999/xhtml", "canvas") as HTMLCanvasElement;
  canvas.width = Math.round(image.width * fit);
  canvas.height = Math.round(image.height * fit);
  const pen = canvas.getContext("2d", { alpha: false, willReadFrequently: true }) as CanvasRenderingContext2D;
  pen.drawImage(image, 0, 0, canvas.width, canvas.height);
  pen.scale(canvas.width / innerWidth, canvas.width / innerWidth);
  Object.assign(pen, { lineWidth: 2, font: "bold 15px sans-serif", textBaseline: "middle" });
  const colourOf = (id: number): string => COLOURS[id % COLOURS.length] as string;

  for (const { id, box } of marks) {
    pen.strokeStyle = colourOf(id);
    pen.strokeRect(box.left, box.top, box.right - box.left, box.bottom - box.top);
  }
  // Each label takes the first place at its box that hides no other label and no target.
  const taken = marks.map(({ box }) => box).filter(({ top, bottom }) => bottom - top < 3 * LABEL_HEIGHT);
  for (const { id, box } of marks) {
    const width = pen.measureText(String(id)).width + 6;
    const at = (left: number, top: number): Box => ({ left, top, right: left + width, bottom: top + LABEL_HEIGHT });
    const isFree = ({ left, top, right, bottom }: Box): boolean =>
      left >= 0 &&
      top >= 0 &&
      right <= innerWidth &&
      bottom <= innerHeight &&
      !taken.some(
        (other) => left < other.right - 1 && right > other.left + 1 && top < other.bottom - 1 && bottom > other.top + 1,
      );
    const places = [
      at(box.right - width, box.top - LABEL_HEIGHT),
      at(box.left - width, box.top),
      at(box.right, box.top),
      at(box.right - width, box.bottom),
    ];
    const label = places.find(isFree) ?? at(Math.max(0, box.right - width), box.top);
    taken.push(label);
    pen.fillStyle = colourOf(id);
    pen.fillRect(label.left, label.top, width, LABEL_HEIGHT);
    pen.fillStyle = "#fff";
    pen.fillText(String(id), label.left + 3, label.top + LABEL_HEIGHT / 2 + 1);
  }
  const png = canvas.toDataURL("image/png");
  return png.length <= largestPng ? png : canvas.toDataURL("image/jpeg", 0.85);
}
