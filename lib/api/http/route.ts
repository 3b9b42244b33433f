import type { Method, Operation } from "../operation";

/** An operation that has a route, and where each field of its input travels. */
export interface Route {
  name: string;
  operation: Operation;
  method: Method;
  path: string;
  inPath: string[];
  inQuery: string[];
  inBody: string[];
}

export function toRoute(name: string, operation: Operation): Route | undefined {
  if (!operation.route) return undefined;
  const [method, path] = operation.route.split(" ") as [Method, string];
  const inPath: string[] = path.match(/(?<=:)\w+/g) ?? [];
  const others = Object.keys(operation.input.shape).filter((field) => !inPath.includes(field));
  const hasJsonBody = method !== "GET" && method !== "DELETE" && operation.upload !== "file";
  return {
    name,
    operation,
    method,
    path,
    inPath,
    inQuery: hasJsonBody ? [] : others,
    inBody: hasJsonBody ? others : [],
  };
}
