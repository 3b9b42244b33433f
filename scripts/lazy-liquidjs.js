// Stands in for liquidjs in dist/, as only a team with a template needs it.
import { createRequire } from "node:module";

/** @type {typeof import("liquidjs") | undefined} */
let loaded;
const load = () => (loaded ??= createRequire(import.meta.url)("liquidjs"));

/** @param {string} name */
const onDemand = (name) =>
  new Proxy(class {}, {
    construct: (_, parts) => Reflect.construct(Reflect.get(load(), name), parts),
    get: (_, key) => Reflect.get(load(), name)[key],
  });

export const Liquid = onDemand("Liquid");
export const Context = onDemand("Context");
export const TypeGuards = onDemand("TypeGuards");
/** @param {unknown} value */
export const toValueSync = (value) => load().toValueSync(value);
/** @param {unknown} value */
export const toValue = (value) => load().toValue(value);
