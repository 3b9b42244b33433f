import { expect, test, vi } from "vitest";
import { ignoreDoubleClicks } from "./double-click";

class Control {
  constructor(readonly repeats = false) {}
  closest = () => this;
  matches = () => this.repeats;
}

/** Which of a quick series of clicks, each a control and its distance from the left edge, get through. */
function heard(...clicks) {
  const listen = vi.fn();
  vi.stubGlobal("addEventListener", listen);
  vi.stubGlobal("Element", Control);
  ignoreDoubleClicks();
  const [, listener] = listen.mock.lastCall;
  return clicks.map(([target, clientX], index) => {
    const stopImmediatePropagation = vi.fn();
    listener({ target, clientX, clientY: 0, detail: index + 1, preventDefault() {}, stopImmediatePropagation });
    return !stopImmediatePropagation.mock.calls.length;
  });
}

const [approve, next, undo] = [new Control(), new Control(), new Control(true)];

test.each([
  ["on the same control is dropped", approve, approve, 0, false],
  ["on a control that has moved under the pointer is dropped", approve, next, 5, false],
  ["on a repeating control that has moved there is dropped", approve, undo, 0, false],
  ["on the same repeating control counts", undo, undo, 0, true],
  ["that is far from the first, as a tap may be, counts", approve, next, 100, true],
])("a second click %s", (_, first, second, distance, isHeard) => {
  expect(heard([first, 0], [second, distance])).toEqual([true, isHeard]);
});
