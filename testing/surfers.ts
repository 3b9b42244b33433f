// A surfer, a site for it, and a model that picks its targets from the list that it is sent.
import { component, model } from "./components";

const ABILITIES = { function_calling: true, json_output: true, structured_output: true, family: "gpt-4o" };

export function seeingModel(url, vision = true) {
  return model(url, { model_info: { ...ABILITIES, vision } });
}

/** It starts and searches at `origin`, never at the default addresses. */
export function webSurfer(client, origin, fields = {}) {
  const config = { name: "surfer", model_client: client, start_page: `${origin}/`, ...fields };
  return {
    ...component("autogen_ext.agents.web_surfer.MultimodalWebSurfer", "agent", config),
    teamwright: { search_url: `${origin}/search?q={query}` },
  };
}

export function fileSurfer(model_client, fields = {}) {
  return component("autogen_ext.agents.file_surfer.FileSurfer", "agent", { name: "reader", model_client, ...fields });
}

/** Answers by path, with HTML or with a function of the request and the response. */
export function site(pages) {
  return (request, response) => {
    const page = pages[new URL(request.url, "http://site").pathname];
    if (typeof page === "function") return page(request, response);
    response.writeHead(page ? 200 : 404, { "content-type": "text/html; charset=utf-8" });
    response.end(`<!doctype html>${page ?? "Not found"}`);
  };
}

export function attachment(name, content) {
  return (_request, response) =>
    response.writeHead(200, { "content-disposition": `attachment; filename="${name}"` }).end(content);
}

const partsOf = ({ content }) => (Array.isArray(content) ? content : [{ text: content }]);

/** All the text of a request to a model server. */
export function textIn({ messages }) {
  return messages
    .flatMap(partsOf)
    .map(({ text }) => text ?? "")
    .join("\n");
}

export function picturesIn({ messages }) {
  const urls = messages.flatMap(partsOf).flatMap(({ image_url }) => image_url?.url ?? []);
  return urls.map((url) => Buffer.from(url.split(",")[1], "base64"));
}

export function targetsIn(request) {
  return (textIn(request).match(/^\{"id": .*/gm) ?? []).map((line) => JSON.parse(line));
}

/** A model server's script. A step is a text, or `[tool, arguments]`, in which a target is given by its name. */
export function surfing(steps) {
  const left = [...steps];
  return (request) => {
    const step = left.shift() ?? "Done.";
    if (!Array.isArray(step)) return step;
    const idOf = (name) => targetsIn(request).find((target) => target.name === name)?.id ?? -1;
    const args = Object.entries(step[1] ?? {}).map(([key, value]) => [key, key.endsWith("_id") ? idOf(value) : value]);
    return { calls: [[step[0], { reasoning: "It is next.", ...Object.fromEntries(args) }]] };
  };
}

export const visit = (url) => ["visit_url", { url }];
export const click = (name) => ["click", { target_id: name }];
export const type = (name, text_value, fields = {}) => ["input_text", { input_field_id: name, text_value, ...fields }];
