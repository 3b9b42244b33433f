import { unboundedContext } from "@/lib/config/kinds/contexts";
import { implement } from "../builder";
import { History } from "./history";

export const contexts = [implement(unboundedContext, (config) => new History(config.initial_messages))];
