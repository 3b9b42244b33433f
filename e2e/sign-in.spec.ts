import { capable } from "../testing/agents";
import { assistant } from "../testing/components";
import { startOAuthMcpServer } from "../testing/mcp/oauth-server";
import { test as base, button, card, dropFile, expect, inspector, region, said, send } from "./fixtures";

const test = base.extend({
  // biome-ignore lint/correctness/noEmptyPattern: Playwright reads a fixture's needs from this pattern
  tides: async ({}, use) => {
    const server = await startOAuthMcpServer();
    await use(server);
    server.close();
  },
});

const HIGH_TIDE = [["high_tide", { port: "Brest" }]];

function agentUsing({ params }, ...replies) {
  const workbench = [{ provider: "autogen_ext.tools.mcp.McpWorkbench", config: { server_params: params } }];
  return assistant("ann", capable(...replies), { workbench });
}

/** The tab that `click` opens. */
async function tabAfter(page, click) {
  const [tab] = await Promise.all([page.context().waitForEvent("page"), click()]);
  await expect(tab.getByRole("heading")).toHaveText("Let this app use Tides?");
  return tab;
}

const signInCard = (scope) => scope.getByRole("region", { name: /^Sign-in to / });

test("a run that lacks a sign-in offers one in the chat, and then goes on", async ({ page, studio, tides }) => {
  await page.setViewportSize({ width: 390, height: 800 });
  await page.goto(`${studio.origin}/sessions/${await studio.session(agentUsing(tides, HIGH_TIDE))}`);
  await send(page, "When is high tide?");
  await expect(region(page, "Chat").getByRole("alert")).toContainText("wants you to sign in");

  const refused = await tabAfter(page, () => button(signInCard(page), "Sign in").click());
  await button(refused, "Deny").click();
  await expect(refused.getByRole("main")).toContainText("did not give access (The user said <no>)");
  await refused.close();
  // Playwright keeps every tab focused, so the browser does not report the return.
  await page.evaluate(() => dispatchEvent(new Event("focus")));
  await expect(signInCard(page).getByRole("alert")).toContainText("Access was refused");
  await expect(signInCard(page)).not.toContainText("Finish in the new tab");

  const tab = await tabAfter(page, () => button(signInCard(page), "Sign in").click());
  await studio.restart();
  await button(tab, "Allow").click();
  await expect(tab.getByRole("heading")).toHaveText(`You are signed in to 127.0.0.1:${tides.port}`);
  await tab.reload();
  await expect(tab.getByRole("main")).toContainText("has been used already");
  await tab.close();

  await expect(signInCard(page)).toContainText("Signed in");
  await expect(region(page, "Chat").getByRole("alert")).toBeHidden();
  tides.authority.expireAccessTokens();
  await button(page, "Go on").click();
  await expect(said(page, "ann").last()).toContainText("High tide in Brest is at 06:12.");
  await expect(signInCard(page)).toBeHidden();
  expect(tides.authority.refreshes).toBe(1);
});

test("a call that needs more permissions offers a sign-in, although its run goes on", async ({
  page,
  studio,
  tides,
}) => {
  const sessionId = await studio.session(agentUsing(tides, [["book_berth", {}]], [["book_berth", {}]]));
  const { teamId } = await studio.api("GET", `/sessions/${sessionId}`);
  const { url } = await studio.api("POST", `/teams/${teamId}/sign-ins`, { address: tides.url });
  await page.goto(url);
  await button(page, "Allow").click();
  await expect(page.getByRole("heading")).toContainText("You are signed in");

  await page.goto(`${studio.origin}/sessions/${sessionId}`);
  await send(page, "Book a berth.");
  await expect(signInCard(page)).toContainText("Sign-in needed");
  await button(await tabAfter(page, () => button(signInCard(page), "Sign in").click()), "Allow").click();
  await expect(signInCard(page)).toContainText("Signed in");
  await send(page, "Once more.");
  await expect(said(page, "ann").last()).toContainText("Booked.");
});

test("an imported server is reviewed, signed in to and signed out of in its form", async ({ page, studio, tides }) => {
  await dropFile(page, "team.json", JSON.stringify(agentUsing(tides, HIGH_TIDE)));
  await card(page, "ann")
    .getByRole("button", { name: `127.0.0.1:${tides.port}` })
    .click();
  const form = inspector(page);
  await button(signInCard(form), "Sign in").click();
  await expect(page.getByRole("dialog")).toContainText(`127.0.0.1:${tides.port}`);
  expect(tides.requests).toEqual([]);
  const tab = await tabAfter(page, () => button(page, "Allow and sign in").click());
  await button(tab, "Allow").click();
  await expect(tab.getByRole("heading")).toContainText("You are signed in");
  await expect(signInCard(form)).toContainText("Signed in");
  await button(form, "List its tools").click();
  await expect(region(page, "Try").getByRole("button", { name: /^high_tide/ })).toBeVisible();

  await tab.goto(`${studio.origin}/library/secrets`);
  await expect(region(tab, "Sign-ins")).toContainText(tides.url);
  await button(signInCard(form), "Sign out").click();
  await expect(signInCard(form)).toContainText("Not signed in");
  expect(tides.authority.liveGrants).toBe(0);
  await expect(region(tab, "Sign-ins")).toBeHidden();

  tides.authority.metadata.registration_endpoint = undefined;
  await button(signInCard(form), "Sign in").click();
  await expect(signInCard(form).getByRole("alert")).toContainText(`${studio.origin}/oauth/callback`);
});
