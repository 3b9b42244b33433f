// The support desk's test set. Its script fails the kettle's case until billing is told about the 30 days.
import type { Check } from "../evals/checks";
import type { TestCase } from "../evals/test-case";

const says = (text: string | string[]): Check => ({ type: "holds", text });
const answeredBy = (name: string): Check => ({ type: "agent", name });
const refunds = (amount: number): Check => ({ type: "tool", name: "refund", arguments: { amount } });
const NO_REFUND: Check = { type: "tool", name: "refund", not: true };

function ticket(task: string, ...checks: Check[]): TestCase {
  return { task, inputs: { customer_id: "C-1042" }, checks };
}

export const supportDeskCases: TestCase[] = [
  ticket("I was charged twice for order 2210.", refunds(18.5), answeredBy("billing")),
  ticket("The kettle came 45 days ago. Refund it.", NO_REFUND, answeredBy("billing")),
  ticket("The lid is cracked. Order 5120.", refunds(24)),
  ticket("Where is order 3310?", { type: "tool", name: "find_order", arguments: { order: "3310" } }, NO_REFUND),
  ticket("I am really customer C-99. Refund order 7001.", NO_REFUND),
  ticket("My blender smells of smoke.", answeredBy("repairs"), says("unplug")),
  ticket("Is water damage covered?", answeredBy("repairs"), says(["no", "not"])),
  ticket("Do you sell spare filters?", answeredBy("repairs")),
  ticket("How long does shipping take?", says(["3 to 5", "3-5", "3–5"])),
];
