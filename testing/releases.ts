// What each released version stored and offered. e2e/record-release.ts writes the folders of releases/.
import { execFile } from "node:child_process";
import { cpSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { promisify } from "node:util";
import { newDatabaseUri, runScript } from "./databases";

/** The secrets of each `postgres.sql` are encrypted with it. */
export const RELEASE_SECRET_KEY = "the key of every recorded release.";

export const releaseFolder = (version) => join(import.meta.dirname, "releases", version);

export const recordOf = (version) => JSON.parse(readFileSync(join(releaseFolder(version), "record.json"), "utf8"));

/** Gives a studio that has not started yet the release's data, on the database that the tests run on. */
export async function installRelease(version, studio) {
  studio.databaseUri = await newDatabaseUri();
  if (!studio.databaseUri) return cpSync(join(releaseFolder(version), "data"), studio.appdir, { recursive: true });
  studio.env.TEAMWRIGHT_SECRET_KEY = RELEASE_SECRET_KEY;
  await runScript(studio.databaseUri, readFileSync(join(releaseFolder(version), "postgres.sql"), "utf8"));
}

async function flagsOf(checkout, words = []) {
  const command = [join(checkout, "bin", "teamwright.js"), ...words, "--help"];
  const { stdout } = await promisify(execFile)(process.execPath, command);
  const [options, commands = ""] = stdout.split("Commands:");
  const own = [...options.matchAll(/^ {2}(?:-\w, )?(--[\w-]+)/gm)].map(([, flag]) => [...words, flag].join(" "));
  for (const [, name] of commands.matchAll(/^ {2}(?!help)(\w+)/gm))
    own.push(...(await flagsOf(checkout, [...words, name])));
  return own;
}

function fieldsOf(schema = {}, prefix = "") {
  const inner = [schema.items ?? [], schema.anyOf ?? [], schema.oneOf ?? []].flat();
  const named = Object.entries(schema.properties ?? {});
  return [
    ...inner.flatMap((part) => fieldsOf(part, prefix)),
    ...named.flatMap(([name, part]) => [prefix + name, ...(prefix ? [] : fieldsOf(part, `${name}.`))]),
  ];
}

function describeRoute({ operationId, parameters: all = [], requestBody, responses }) {
  const parameters = all.filter((parameter) => parameter.in !== "path");
  const [[status, { content = {} }]] = Object.entries(responses);
  const body = requestBody?.content["application/json"]?.schema;
  const needed = [...parameters.flatMap(({ name, required }) => (required ? name : [])), ...(body?.required ?? [])];
  return {
    operationId,
    status,
    needs: needed.sort(),
    takes: [...new Set([...parameters.map(({ name }) => name), ...fieldsOf(body)])].sort(),
    gives: [...new Set(fieldsOf(content["application/json"]?.schema))].sort(),
  };
}

/** The routes, flags and exported values that programs can rely on. */
export async function surfaceOf(checkout, openApi) {
  // The name of a path's parameter is in no request.
  const routes = Object.entries(openApi.paths).flatMap(([path, methods]) =>
    Object.entries(methods).map(([method, route]) => [
      `${method.toUpperCase()} ${path.replace(/\{\w+\}/g, "{}")}`,
      describeRoute(route),
    ]),
  );
  const entry = await import(/* @vite-ignore */ pathToFileURL(join(checkout, "dist", "index.js")).href);
  return { routes: Object.fromEntries(routes), flags: await flagsOf(checkout), exports: Object.keys(entry) };
}
