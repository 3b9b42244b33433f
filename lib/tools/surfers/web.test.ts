import { existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test, vi } from "vitest";
import { pdfOf } from "@/testing/documents";
import { surf, temporaryFolder } from "@/testing/surf";
import { attachment, click, picturesIn, targetsIn, textIn, type, visit } from "@/testing/surfers";

vi.setConfig({ testTimeout: 180_000 });

const sizeOf = (png) => [png.readUInt32BE(16), png.readUInt32BE(20)];
const namesIn = (request) => targetsIn(request).map(({ name }) => name);

function stubEnvironment(values) {
  for (const [name, value] of Object.entries(values)) vi.stubEnv(name, value);
  onTestFinished(() => vi.unstubAllEnvs());
}

const SHOP = {
  "/": `<title>Seed shop</title><meta name="description" content="Seeds by post">
    <form action="/order">
      <label>Name <input name="name"></label> <input name="town" placeholder="Town">
      <label>Size <select name="size"><option>Small<option>Large</select></label>
      <input id="gift" name="gift" type="checkbox" hidden><label for="gift">Gift wrap</label>
      <button>Order</button>
    </form>`,
  "/order": `<title>Ordered</title><a href="/care" target="_blank">Care "guide"</a>`,
  "/care": `<title>Care</title><a href="/list">Price list</a><a href="/leaflet.pdf">Leaflet</a>
    <p style="margin-top: 3000px">Water on Tuesdays.`,
  "/list": attachment("prices.csv", "bean,3"),
};

test("it fills a form, follows a link to a new tab, downloads files and answers from the whole page", async () => {
  const leaflet = await pdfOf(["Sow in May."]);
  const pages = {
    ...SHOP,
    "/leaflet.pdf": (_request, response) => response.writeHead(200, { "content-type": "application/pdf" }).end(leaflet),
  };
  const { said, server, requests, messages, workFolder } = await surf(pages, [
    type("Name", "Zoë 🌱"),
    type("Town", "Ely"),
    click("Large"),
    click("Gift wrap"),
    click("Order"),
    click('Care "guide"'),
    click("Price list"),
    click("Price list"),
    click("Leaflet"),
    ["answer_question", { question: "When to water?" }],
    "On Tuesdays.",
    ["history_back"],
  ]);

  const orders = server.requests.filter(({ url }) => url.startsWith("/order"));
  expect(orders.map(({ url }) => decodeURI(url))).toEqual(["/order?name=Zoë+🌱&town=Ely&size=Large&gift=on"]);
  expect(said[0]).toMatch(/^I typed 'Zoë 🌱' into 'Name'\.\n\nThe web browser is open to the page \[Seed shop\]/);
  expect(said.slice(0, 2).map((text) => text.includes("Seeds by post"))).toEqual([true, false]);
  expect(textIn(requests[0])).toContain('{"id": 10, "name": "Name", "role": "textbox", "tools": ["input_text"] }');
  expect(textIn(requests[4])).toMatch(/holds "Ely"[\s\S]*holds "Large"[\s\S]*is checked/);
  expect(said[5]).toContain(`[Care](${server.origin}/care)`);
  expect(said[5]).not.toContain("Tuesdays");
  expect(said[6]).toContain("I downloaded 'prices.csv' to downloads/prices.csv.");
  expect(readdirSync(join(workFolder, "downloads"))).toEqual(["leaflet.pdf", "prices-2.csv", "prices.csv"]);
  expect(readFileSync(join(workFolder, "downloads/prices.csv"), "utf8")).toBe("bean,3");
  expect(textIn(requests[10])).toMatch(/Water on Tuesdays[\s\S]*When to water\?/);
  expect(messages[10]).toMatchObject({
    type: "TextMessage",
    content: "On Tuesdays.",
    models_usage: { prompt_tokens: 22 },
  });
  expect(said[10]).toContain("[Ordered]");
  expect(picturesIn(requests[8]).map(sizeOf)).toEqual([[1224, 765]]);
  expect(sizeOf(Buffer.from(messages[1].content[1].data, "base64"))).toEqual([1440, 900]);
});

test("it finds targets in frames and shadow trees, and leaves out hidden and covered ones", async () => {
  const pages = {
    "/": `<button hidden>Hidden</button><button disabled>Disabled</button>
      <p style="position: relative"><button>Covered</button><b style="position: absolute; inset: 0"></b></p>
      <p id="open"></p><p id="closed"></p><span style="cursor: pointer"><b>Card</b></span>
      <iframe id="far"></iframe><iframe loading="lazy" src="/frame" style="display: block; margin-top: 9000px"></iframe>
      <script>
        far.src = "http://frames.test:" + location.port + "/frame";
        for (const mode of ["open", "closed"]) {
          const root = document.getElementById(mode).attachShadow({ mode });
          root.innerHTML = "<button>In " + mode + "</button>";
          root.firstChild.onclick = () => root.append("pressed " + mode);
        }
      </script>`,
    "/frame": `<button onclick="this.after('pressed framed')">In frame</button><p style="margin-top: 200px">Frame's end`,
  };
  const steps = [
    click("In open"),
    click("In closed"),
    click("In frame"),
    ["scroll_element_down", { target_id: "" }],
    ["scroll_element_down", { target_id: "" }],
  ];
  const { said, requests } = await surf(pages, steps, { environment: { TEAMWRIGHT_ALLOW_HOSTS: "frames.test" } });

  expect(namesIn(requests[0])).toEqual(["In open", "In closed", "Card", "", "In frame"]);
  expect(said[2]).toMatch(/pressed open[\s\S]*pressed closed[\s\S]*pressed framed/);
  expect([said[2], said[4]].map((text) => text.includes("Frame's end"))).toEqual([false, true]);
});

test("without vision it works from text: search, hover, scroll, wait, summary and late content", async () => {
  const rows = Array.from({ length: 40 }, (_, row) => `<p>Row ${row}.</p>`).join("");
  const pages = {
    "/": `<form action="/search"><input name="q" aria-label="Find"></form>`,
    "/slow": (_request, response) => setTimeout(() => response.end("Fetched late"), 600),
    "/search": `<style>a + p { display: none } a:hover + p { display: block }</style><a href="#">Menu</a><p>Submenu</p>
      <button onclick="setTimeout(async () => this.after(await (await fetch('/slow')).text()), 300)">More</button>
      <button onclick="confirm('Sure?'); setTimeout(() => this.after('Much later'), 2500)">Later</button>
      <div aria-label="Rows" style="height: 200px; overflow: auto">${rows}</div>
      <p style="margin-top: 900px">Footer <a href="/">Home</a>`,
  };
  const { said, requests, server } = await surf(
    pages,
    [
      type("Find", "one field"),
      ["web_search", { query: "a&b $&" }],
      ["hover", { target_id: "Menu" }],
      click("More"),
      click("Later"),
      ["sleep"],
      ["scroll_element_down", { target_id: "Rows" }],
      ["scroll_down"],
      ["summarize_page"],
      "Rows.",
      ["scroll_up"],
      click("Home"),
      ["history_back"],
    ],
    { vision: false },
  );

  const searches = server.requests.map(({ url }) => url).filter((url) => url.startsWith("/search"));
  expect(searches.slice(0, 2)).toEqual(["/search?q=one+field", "/search?q=a%26b+%24%26"]);
  expect(requests.flatMap(picturesIn)).toEqual([]);
  expect([said[1], said[2]].map((text) => text.includes("Submenu"))).toEqual([false, true]);
  expect(said[3]).toContain("Fetched late");
  expect(said[4]).toContain("The page showed “Sure?”");
  expect(said[5]).toContain("Much later");
  expect(["Row 0.", "Row 8.", "Row 30."].map((row) => said[6].includes(row))).toEqual([false, true, false]);
  expect(said[7]).toMatch(/at the bottom of the page[\s\S]*Footer/);
  const scrolls = (request) =>
    request.tools.map((tool) => tool.function.name).filter((name) => /^scroll_(up|down)/.test(name));
  expect([0, 7, 8].map((index) => scrolls(requests[index]))).toEqual([[], ["scroll_down"], ["scroll_up"]]);
  expect(textIn(requests[9])).toContain("Row 39.");
  expect(said[9]).toContain("at the top of the page");
  expect(said[10]).toContain(`(${server.origin}/)`);
  expect(said[11]).toContain("/search?q=a");
});

test("an error is the surfer's message, and the next turn goes on from the same page", async () => {
  const pages = {
    "/": `<title>Home</title><a href="/broken">Broken</a><input type="date" aria-label="Day">`,
    "/broken": (_request, response) => response.destroy(),
  };
  const { said } = await surf(pages, [
    click("Absent"),
    ["teleport"],
    ["visit_url"],
    type("Broken", "text"),
    type("Day", "March"),
    click("Broken"),
    { status: 400, text: "Too long." },
    ["history_back"],
  ]);

  expect(said.slice(0, 7).map((text) => text.replace("Web surfing error:\n\n", "!"))).toEqual([
    expect.stringMatching(/^!The page has no target with the id -1/),
    expect.stringMatching(/^!Unknown tool 'teleport'/),
    expect.stringMatching(/^!The arguments do not fit[\s\S]*url/),
    expect.stringMatching(/^!That target takes no text/),
    expect.stringMatching(/^!That field does not take “March”/),
    expect.stringMatching(/^!.*\/broken could not be opened/),
    expect.stringMatching(/^!.*Too long/),
  ]);
  expect(said[7]).toMatch(/There is no earlier page[\s\S]*\[Home\]/);
});

test("its folders, profile, viewport and animation follow the config", async () => {
  const [top, appdir] = [temporaryFolder(), temporaryFolder()];
  const pages = {
    "/": `<a href="/list" download>List</a><input aria-label="Note" onkeypress="keys.append('k')"><p id="keys"></p>
      <script>document.write(innerWidth + " wide, cookie: " + document.cookie); document.cookie = "seen=1; max-age=999"</script>`,
    "/list": attachment("../.list.txt", "beans"),
  };
  const config = {
    downloads_folder: join(top, "saved"),
    debug_dir: join(top, "debug"),
    browser_data_dir: join(top, "profile"),
    browser_channel: "chromium",
    to_save_screenshots: true,
    to_resize_viewport: false,
    animate_actions: true,
  };

  const first = await surf(pages, [click("List"), type("Note", "abcd", { press_enter: false })], { config, appdir });
  const saved = readdirSync(config.debug_dir).map((name) => name.replace(/_\d.*\./, "."));
  const second = await surf(pages, [["scroll_down"]], { config, appdir });

  expect(readdirSync(config.downloads_folder)).toEqual([expect.stringMatching(/^[^.].*list\.txt$/)]);
  expect(first.said[1]).toMatch(/\nkkkk\n1280 wide, cookie:\n/);
  expect(saved).toEqual([
    "screenshot.png",
    "screenshot.png",
    "screenshot_som.png",
    "screenshot_som.png",
    "steps.jsonl",
  ]);
  expect(second.said[0]).toContain("cookie: seen=1");
});

test("plain folders lie among the session's files, and with --trust where the command was run", async () => {
  const here = temporaryFolder();
  const cwd = vi.spyOn(process, "cwd").mockReturnValue(here);
  onTestFinished(() => cwd.mockRestore());
  const config = { downloads_folder: "saved", debug_dir: "./debug" };
  const steps = (origin) => [visit(`${origin}/list`)];

  const plain = await surf(SHOP, steps, { config, consent: "all" });
  expect(readdirSync(plain.workFolder)).toEqual(["debug", "saved"]);
  expect(readdirSync(here)).toEqual([]);

  const trusted = await surf(SHOP, steps, { config: { ...config, browser_data_dir: "profile" } });
  expect(readdirSync(here)).toEqual(["debug", "profile", "saved"]);
  for (const top of [here, trusted.workFolder])
    expect(readFileSync(join(top, "saved/prices.csv"), "utf8")).toBe("bean,3");
});

test("a folder of the host needs consent, and a link in the work folder is not followed", async () => {
  const [outside, appdir] = [temporaryFolder(), temporaryFolder()];
  const refused = await surf(SHOP, ["Hello."], { config: { downloads_folder: join(outside, "new") }, consent: [] });
  mkdirSync(join(appdir, "session/work"), { recursive: true });
  symlinkSync(outside, join(appdir, "session/work/downloads"));
  const linked = await surf(SHOP, (origin) => [visit(`${origin}/list`)], { appdir });

  expect(refused.said[0]).toMatch(/^Web surfing error:\n\nThis team would/);
  expect(existsSync(join(outside, "new"))).toBe(false);
  expect(linked.said[0]).toContain(
    "The download of 'prices.csv' failed: downloads among the session's files is a link",
  );
  expect(readdirSync(outside)).toEqual([]);
});

test("without a browser, it says how to get one", async () => {
  stubEnvironment({ CHROMIUM_PATH: join(temporaryFolder(), "absent") });
  const { said } = await surf(SHOP, ["Hello."]);
  expect(said[0]).toMatch(/^Web surfing error:\n\nCHROMIUM_PATH names .*; install one/);
});
