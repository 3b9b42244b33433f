import { Tooltip } from "radix-ui";
import { createElement } from "react";
import { renderToStaticMarkup } from "react-dom/server";
import { expect, test, vi } from "vitest";
import { Rail } from "./rail";

vi.mock("next/navigation", () => ({ usePathname: () => "/" }));

test("the navigation names its links", () => {
  const html = renderToStaticMarkup(createElement(Tooltip.Provider, null, createElement(Rail)));
  const names = [...html.matchAll(/<a [^>]*aria-label="([^"]+)"/g)].map(([, name]) => name);
  expect(names).toEqual(["Teams", "Playground", "Library"]);
});
