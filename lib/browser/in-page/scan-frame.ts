import type { Target } from "@/lib/engine/agents/surfers/views";
import type * as describe from "./describe";
import type * as geometry from "./geometry";
import type { Box } from "./geometry";
import type { Watched } from "./watch";

/** `targets` also lists what can be acted on, `screen` is the text in the window, and `whole` is all of the text. */
export type Focus = "targets" | "screen" | "whole";

/** `box` is the part that is on screen. `index` is its place in `FrameScan.elements`. */
export type FoundTarget = Omit<Target, "id"> & { index: number; box?: Box | undefined; isAbove: boolean };

/** `left` and `top` are where its own window starts. */
export type FoundFrame = { index: number; name: string; left: number; top: number; box?: Box | undefined };

export interface ScanResult {
  /** In reading order. A number is the place of the frame with that `index`. */
  text: (string | number)[];
  targets: FoundTarget[];
  frames: FoundFrame[];
  scroll: { top: number; height: number; total: number };
}

export interface FrameScan {
  findings: ScanResult;
  elements: Element[];
}

type Parts = Pick<typeof describe, "kindOf" | "nameOf" | "stateOf"> &
  Pick<typeof geometry, "overlap" | "isReachable" | "textInView"> & {
    /** The part of this frame that is on screen. */
    screen: Box | undefined;
    focus: Focus;
  };

/** What an element's ancestors decide for it. */
interface Inherited {
  clip: Box | undefined;
  /** For an absolute element, which only a positioned ancestor cuts off. */
  positionedClip: Box | undefined;
  isInTarget: boolean;
}

/** One walk through a frame as it is drawn, shadow trees included, for its text, its targets and its frames. */
export function scanFrame(parts: Parts): FrameScan {
  const { kindOf, nameOf, stateOf, overlap, isReachable, textInView, focus } = parts;
  const wantsWholeText = focus === "whole";
  const [MANY_TARGETS, MAX_OPTIONS] = [300, 20];
  const watched: Watched | undefined = Reflect.get(window, Symbol.for("teamwright"));
  const screen = overlap(parts.screen, { left: 0, top: 0, right: innerWidth, bottom: innerHeight });
  const total = (document.scrollingElement ?? document.documentElement)?.scrollHeight ?? 0;
  const findings: ScanResult = {
    text: [],
    targets: [],
    frames: [],
    scroll: { top: scrollY, height: innerHeight, total },
  };
  const elements: Element[] = [];
  const range = document.createRange();

  function write(text: string): void {
    const last = findings.text.at(-1);
    if (typeof last === "string") findings.text[findings.text.length - 1] = last + text;
    else findings.text.push(text);
  }

  function childrenOf(element: Element): Node[] {
    if (element instanceof HTMLSlotElement && element.assignedNodes().length) return element.assignedNodes();
    if (element.matches("details:not([open])") && !wantsWholeText)
      return [...element.querySelectorAll(":scope > summary")];
    return [...(element.shadowRoot ?? watched?.shadowRoots.get(element) ?? element).childNodes];
  }

  /** A checkbox is often hidden, and drawn by its label. */
  function visibleElementOf(element: Element): Element {
    const isChoice = element instanceof HTMLInputElement && /^(checkbox|radio)$/.test(element.type);
    const isDrawn = isChoice && element.offsetWidth > 4 && element.checkVisibility({ opacityProperty: true });
    return (isChoice && !isDrawn && element.labels?.[0]) || element;
  }

  /** It is left out if it is not drawn, is covered, or is one of very many and far from the screen. */
  function addTarget(element: Element, kind: Pick<Target, "role" | "use">, clip: Box | undefined): void {
    const face = visibleElementOf(element);
    const { top, bottom } = face.getBoundingClientRect();
    if (elements.length > MANY_TARGETS && (bottom < -innerHeight || top > 2 * innerHeight)) return;
    const boxes = [face, ...face.children]
      .flatMap((part) => [...part.getClientRects()])
      .filter((box) => overlap(box, box));
    const shown = boxes.flatMap((box) => overlap(box, clip) ?? []);
    const box = shown.find((candidate) => isReachable(face, candidate));
    if (!boxes[0] || (shown.length && !box)) return;
    const name = nameOf(element);
    const place = { isOnScreen: box !== undefined, isAbove: boxes[0].top < 0 };
    findings.targets.push({ ...kind, ...place, name, state: stateOf(element), box, index: elements.push(face) - 1 });
    // A screenshot never shows the open list of a select, so its options are targets without a box.
    const options = element instanceof HTMLSelectElement && box ? [...element.options].slice(0, MAX_OPTIONS) : [];
    for (const option of options.filter(({ disabled }) => !disabled)) {
      findings.targets.push({
        ...place,
        role: "option",
        use: "click",
        name: nameOf(option),
        index: elements.push(option) - 1,
      });
    }
  }

  function addFrame(frame: Element, style: CSSStyleDeclaration, clip: Box | undefined): void {
    const outer = frame.getBoundingClientRect();
    const box = overlap(outer, clip);
    if (!overlap(outer, outer) || (box && !isReachable(frame, box))) return;
    const index = elements.push(frame) - 1;
    const left = outer.left + frame.clientLeft + Number.parseFloat(style.paddingLeft);
    const top = outer.top + frame.clientTop + Number.parseFloat(style.paddingTop);
    findings.frames.push({
      index,
      name: frame.getAttribute("title") ?? frame.getAttribute("name") ?? "",
      left,
      top,
      box,
    });
    findings.text.push(index);
  }

  /** Lists an element as whatever it is, and says whether that was a control. */
  function list(element: Element, style: CSSStyleDeclaration, { clip, isInTarget }: Inherited): boolean {
    const isPointedAt = style.cursor === "pointer" && !isInTarget && !(element as HTMLLabelElement).control;
    const kind =
      kindOf(element) ??
      (isPointedAt && !element.matches(":disabled") ? { role: element.localName, use: "click" as const } : undefined);
    if (kind) {
      addTarget(element, kind, clip);
      return true;
    }
    const scrolls = /auto|scroll/.test(style.overflowY) && element.scrollHeight > element.clientHeight + 5;
    if (scrolls && element !== document.documentElement) addTarget(element, { role: "region", use: "scroll" }, clip);
    return false;
  }

  function visitText(node: Text, { whiteSpace, visibility }: CSSStyleDeclaration, clip: Box | undefined): void {
    if (visibility !== "visible") return;
    const text = wantsWholeText || !node.data.trim() ? node.data : clip ? textInView(node, clip, range) : "";
    write(whiteSpace.startsWith("pre") ? text : text.replace(/\s+/g, " "));
  }

  function visit(element: Element, inherited: Inherited): void {
    const style = getComputedStyle(element);
    const { display, position } = style;
    if (element.localName === "noscript" || (display === "none" && visibleElementOf(element) === element)) return;
    const clip = position === "fixed" ? screen : position === "absolute" ? inherited.positionedClip : inherited.clip;
    const isVisible = style.visibility === "visible";
    if (isVisible && element.matches("iframe, frame")) addFrame(element, style, clip);
    if (element.matches("iframe, frame")) return;
    const isControl = isVisible && focus === "targets" && list(element, style, { ...inherited, clip });
    if (element.matches("select, textarea")) return;

    const isInline = /^(inline|contents)/.test(display) && element.localName !== "br";
    const cuts = style.overflow !== "visible" && !/^(inline|contents)$/.test(display) && !element.matches("html, body");
    const inner = cuts ? overlap(clip, element.getBoundingClientRect()) : clip;
    const passed: Inherited = {
      clip: inner,
      positionedClip: position === "static" ? inherited.positionedClip : inner,
      isInTarget: inherited.isInTarget || isControl || (element.localName === "label" && style.cursor === "pointer"),
    };
    const edge = display === "table-cell" ? "\t" : isInline ? (display.startsWith("inline-") ? " " : "") : "\n";
    write(edge);
    for (const child of childrenOf(element)) {
      if (child instanceof Element) visit(child, passed);
      else if (child instanceof Text) visitText(child, style, inner);
    }
    write(edge);
  }

  if (document.documentElement)
    visit(document.documentElement, { clip: screen, positionedClip: screen, isInTarget: false });
  elements.push(document.scrollingElement ?? document.documentElement);
  return { findings, elements };
}
