// The credentials in an MCP server's environment, arguments and address.

import { getAt, isObject, type JsonObject } from "@/lib/base/json";
import { addressField, type CredentialField } from "../../secrets/embedded-keys";
import { isSensitiveSetting } from "../../secrets/key-names";
import { keysInArgument, keysInText, looksRandom, REMOVED } from "../../secrets/key-spans";
import { referencesIn } from "../../secrets/references";

const PARAMS = "server_params";

/** These make a harmless command run other code, so their values are part of what is allowed, and stay in view. */
export const STEERS_COMMAND =
  /^(PATH|HOME|SHELL|(BASH_)?ENV|NODE_(OPTIONS|PATH)|PYTHON\w+|(DY)?LD_\w+|\w{0,100}JAVA_\w{0,100}OPTIONS|npm_config_registry|(UV|PIP)_\w{0,100}INDEX\w*)$/i;
const SETTING_NAME =
  /(^|_)(id|name|user|username|host|port|region|zone|tz|lang|locale|level|mode|model|env|type|format|version|project|org|repo|branch|bucket|db|database|schema|table|collection|index|namespace|profile|workspace|team|channel|transport|tools|toolsets|dir|path|file)s?$/i;
/** A path, an address, a host, a file's name, a mail address, a number, a list, or several words. */
const SETTING_VALUE = /^([.~]{0,2}\/|[a-z]:\\|\w+:\/\/)|^[\w@.-]+\.[a-z]{2,6}(:\d+)?$|^[\d.]+$|[\s,]/i;

/** A server can call its key anything, so a long unbroken value counts as one unless something says otherwise. */
function isKeyVariable(name: string, value: string): boolean {
  if (!value || value === REMOVED || name === "PWD" || STEERS_COMMAND.test(name)) return false;
  if (isSensitiveSetting(name) || keysInText(value).length) return true;
  return (
    !SETTING_NAME.test(name) &&
    (SETTING_VALUE.test(value) ? !/[/\\]/.test(value) && looksRandom(value) : value.length >= 12)
  );
}

/**
 * The names that are filled in for `${NAME}` in one argument. In a script, as after `sh -c` or `node -e`, a name with
 * a small letter is the script's own variable.
 */
export function namesInArgument(args: readonly unknown[], index: number): string[] {
  const argument = String(args[index]);
  const isScript = /^(-[a-z]?c|-e|--eval)$/.test(String(args[index - 1])) && !/^\w+=\S*$/.test(argument);
  return referencesIn(argument).filter((name) => !isScript || name === name.toUpperCase());
}

/** A name that the server's own environment sets is taken from there, as `mcp-remote` and a shell would do. */
export function secretsInArgument(args: readonly unknown[], index: number, env: object): string[] {
  return namesInArgument(args, index).filter((name) => !Object.hasOwn(env, name));
}

export function serverCredentials(config: JsonObject): CredentialField[] {
  const [listed, given] = [getAt(config, [PARAMS, "args"]), getAt(config, [PARAMS, "env"])];
  const [args, env] = [Array.isArray(listed) ? listed : [], isObject(given) ? given : {}];
  const inArguments = args.flatMap((value, index): CredentialField[] => {
    if (typeof value !== "string") return [];
    const keys = keysInArgument(args, index);
    return [{ path: [PARAMS, "args", index], value, secrets: secretsInArgument(args, index, env), keys, isPart: true }];
  });
  const inEnvironment = Object.entries(env).flatMap(([name, value]): CredentialField[] => {
    if (typeof value !== "string" || referencesIn(value).length || !isKeyVariable(name, value)) return [];
    return [{ path: [PARAMS, "env", name], value, secrets: [], keys: /^\*+$/.test(value) ? [] : [[0, value.length]] }];
  });
  return [...inArguments, ...inEnvironment, ...addressField(config, [PARAMS, "url"])];
}
