import { expect, test } from "vitest";
import { capable } from "@/testing/agents";
import { model } from "@/testing/components";
import { fileSurfer, webSurfer } from "@/testing/surfers";
import { consentItemsOf, describeConsentItem } from "../../consent/consent";
import { diagnose } from "../../validate/diagnostics";

const surfer = (fields) => webSurfer(capable("Hello."), "http://shop.test", fields);
const asked = (component) => consentItemsOf(component).map(describeConsentItem);

test("folders among the session's files need no consent, while the host's and any profile do", () => {
  expect(asked(surfer({ downloads_folder: "./saved", debug_dir: "logs/web" }))).toEqual(["contact http://shop.test"]);
  expect(
    asked(surfer({ downloads_folder: "a/../../b", debug_dir: "~/logs", browser_data_dir: "work" })).slice(1),
  ).toEqual([
    "let surfer save downloads in a/../../b",
    "let surfer save its log and screenshots in ~/logs",
    "let surfer use the browser profile work, with its logins",
  ]);
  expect(asked(fileSurfer(capable("Hello."), { base_path: "." }))).toEqual(["let reader read the folder ."]);
});

test.each([
  [surfer({ start_page: "file:///notes.html" }), "error", "http://"],
  [surfer({ to_save_screenshots: true }), "error", "no debug folder"],
  [surfer({ browser_channel: "firefox" }), "error", "msedge"],
  [
    surfer({ model_client: model("http://model.test", { model_info: { function_calling: false } }) }),
    "error",
    "unable to call",
  ],
  [{ ...surfer(), teamwright: { search_url: "http://{query}.test/" } }, "error", "{query}"],
  [surfer({ use_ocr: true }), "warning", "ignored"],
])("a setting that cannot work is reported: %#", (component, severity, words) => {
  expect(diagnose(component)).toMatchObject([{ severity, message: expect.stringContaining(words) }]);
});
