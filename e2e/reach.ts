/**
 * What a person could not use in the page as it stands, with a line for each fault. It runs in the browser. While a menu,
 * a dialog or a drawer is open, only that is looked at. The canvas's cards are left out, since the canvas pans.
 */
export async function findUnreachable() {
  await new Promise((resolve) => requestAnimationFrame(() => requestAnimationFrame(resolve)));
  const CONTROLS =
    "a[href], button, input, select, textarea, summary, [role=menuitem], [role=option], [role=tab], [role=textbox]";
  const LEAST_SIZE = 12;
  const isShown = (element) => element.checkVisibility({ visibilityProperty: true });
  const isForReadersOnly = ({ offsetWidth, offsetHeight }) => offsetWidth <= 1 && offsetHeight <= 1;
  const drawer = [...document.querySelectorAll("div:has(> div > button[aria-label^='Close '])")].find(
    (element) => isShown(element) && getComputedStyle(element).position === "fixed",
  );
  const layer =
    [...document.querySelectorAll("[role=dialog], [role=menu]")].findLast(isShown) ?? drawer ?? document.body;
  const nameOf = (element) =>
    `“${(element.ariaLabel || element.textContent || element.placeholder || element.className).slice(0, 40)}”`;
  const partOf = (element) => element.getClientRects()[0];

  /** Unlike `scrollIntoView`, it leaves alone what only a script could scroll. */
  function scrollTo(control) {
    for (let box = control.parentElement; box; box = box.parentElement) {
      const [{ overflowX, overflowY }, outer, inner] = [
        getComputedStyle(box),
        box.getBoundingClientRect(),
        partOf(control),
      ];
      const [left, top] = [
        inner.x - outer.x + (inner.width - outer.width) / 2,
        inner.y - outer.y + (inner.height - outer.height) / 2,
      ];
      const scrolls = (overflow) => overflow === "auto" || overflow === "scroll";
      box.scrollBy({ left: scrolls(overflowX) ? left : 0, top: scrolls(overflowY) ? top : 0, behavior: "instant" });
    }
  }

  function faultOf(element) {
    // An editor's text scrolls in the editor, and a link that ends in an ellipsis is cut on purpose.
    const control = element.closest(".cm-editor") ?? element.closest(".truncate") ?? element;
    scrollTo(control);
    const { left, right, top, bottom, width, height } = partOf(control);
    const [x, y] = [(left + right) / 2, (top + bottom) / 2];
    const isInText = getComputedStyle(control).display === "inline";
    if (left < -1 || right > innerWidth + 1 || y < 0 || y > innerHeight) return "is off the screen";
    if (!isInText && Math.min(width, height) < LEAST_SIZE) return "is squeezed to nothing";
    // It is disabled, or waits for a tap on its row.
    if (getComputedStyle(control).pointerEvents === "none") return undefined;
    if (navigator.maxTouchPoints && !control.checkVisibility({ opacityProperty: true })) {
      control.focus({ preventScroll: true });
      for (const animation of document.getAnimations()) if (animation instanceof CSSTransition) animation.finish();
      if (!control.checkVisibility({ opacityProperty: true })) return "shows only under a mouse";
    }
    const hits = [x, left + 3, right - 3].map((at) => document.elementFromPoint(at, y));
    // A field may have a button of its own at its edge.
    const cover = hits.find(
      (hit, index) => !(index && control.matches("input") ? control.parentElement : control).contains(hit),
    );
    return cover && `is cut off, or covered by ${nameOf(cover.closest(CONTROLS) ?? cover)}`;
  }

  function isOneLetterWide(text) {
    const range = document.createRange();
    range.selectNode(text);
    const lines = range.getClientRects().length;
    return lines > 3 && text.length / lines < 4;
  }

  const isLookedAt = (element) =>
    isShown(element) &&
    !isForReadersOnly(element) &&
    !element.closest(".react-flow__viewport, [inert], [aria-hidden=true], [data-sonner-toaster]");
  const controls = [...layer.querySelectorAll(CONTROLS)].filter(isLookedAt);
  const faults = controls.flatMap((control) => {
    const fault = faultOf(control);
    return fault ? [`${nameOf(control)} ${fault}`] : [];
  });
  for (const element of [layer, ...layer.querySelectorAll("*")].filter(isLookedAt)) {
    if ([...element.childNodes].some((node) => node instanceof Text && isOneLetterWide(node)))
      faults.push(`${nameOf(element)} has a few letters to a line`);
    // Code and tables scroll sideways, but a page or a dialog does not.
    const isPage = element.matches("main, [role=dialog], :has(h1, h2)") && !element.querySelector(".react-flow");
    if (
      isPage &&
      element.clientWidth &&
      element.scrollWidth > element.clientWidth + 1 &&
      getComputedStyle(element).overflowX !== "visible"
    )
      faults.push(`${nameOf(element)} is wider than its place`);
  }
  return controls.length ? [...new Set(faults)] : ["there is no control"];
}
