import type { InputOf, OperationName } from "@/lib/api/types";
import { useVersionedOperation } from "../api/queries";
import { useConversation } from "./store";

/** Something of the session's own, fetched again whenever the session or its team has changed. */
export function useSessionQuery<Name extends OperationName>(name: Name, toInput: (sessionId: string) => InputOf<Name>) {
  const id = useConversation(({ session }) => session?.id);
  const version = useConversation(({ session }) => `${session?.updatedAt} ${session?.teamRevision}`);
  return useVersionedOperation(name, id === undefined ? undefined : toInput(id), version);
}
