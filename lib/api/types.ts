// What pages and components know of the operations. Types only, so that the browser may import it.
import type { z } from "zod";
import type { Outcome } from "@/lib/base/errors";
import type { Refusal } from "@/lib/config/consent/consent-required";
import type { Method } from "./operation";
import type * as operations from "./operations";

type Operations = typeof operations;

export type OperationName = keyof Operations;
export type InputOf<Name extends OperationName> = z.input<Operations[Name]["input"]>;
export type AnswerOf<Name extends OperationName> = Awaited<ReturnType<Operations[Name]["handle"]>>;
export type OutcomeOf<Name extends OperationName> = Outcome<AnswerOf<Name>, Refusal>;

/** An item of an operation's list. */
export type ItemOf<Name extends OperationName> = AnswerOf<Name> extends { items: (infer Item)[] } ? Item : never;

export interface BrowserRoute {
  method: Method;
  path: string;
  bodyField?: string | undefined;
  /** The browser calls the server action instead, unless it has files to send. */
  prefersAction: boolean;
}

export type BrowserRoutes = Partial<Record<OperationName, BrowserRoute>>;

/** What the command gives the pages that it hosts. */
export interface PageApi {
  routes: BrowserRoutes;
  /** For the caller of the request that has these headers. */
  call<Name extends OperationName>(
    name: Name,
    input: InputOf<Name>,
    headers: Pick<Headers, "get">,
  ): Promise<OutcomeOf<Name>>;
}
