// The template whose tools are bound to the customer who is signed in.
import { type Component, withExtension } from "../component";
import type { ReplyRule } from "../kinds/models/replay";
import { anyCondition, handoffCondition, maxMessagesCondition, textMessageCondition } from "../kinds/teams/conditions";
import { swarmTeam } from "../kinds/teams/teams";
import { typeScriptTool } from "../kinds/tools/typescript-tool";
import { createComponent } from "../registry";
import { assistant, scriptedBy, team } from "./parts";

const ORDERS = `// An example: ask your shop's API instead.
const orders = [
  { order: "2210", customer: "C-1042", item: "teapot", price: 18.5, status: "delivered 6 days ago, charged twice" },
  { order: "3310", customer: "C-1042", item: "blender", price: 79, status: "not shipped yet" },
  { order: "4417", customer: "C-1042", item: "kettle", price: 49, status: "delivered 45 days ago" },
  { order: "5120", customer: "C-1042", item: "jug", price: 24, status: "delivered 3 days ago" },
  { order: "7001", customer: "C-99", item: "toaster", price: 35, status: "delivered 2 days ago" },
];`;

const FIND_ORDER = `${ORDERS}

/** Looks up one of the customer's orders by its number. */
export default function find_order(customer: string, order: string) {
  const found = orders.find((one) => one.order === order && one.customer === customer);
  if (!found) return \`This customer has no order \${order}.\`;
  return \`Order \${order}: \${found.item}, €\${found.price.toFixed(2)}, \${found.status}.\`;
}
`;

const REFUND = `${ORDERS}

/** Refunds an amount in euros on one of the customer's orders. */
export default function refund(customer: string, order: string, amount: number) {
  const found = orders.find((one) => one.order === order && one.customer === customer);
  if (!found) throw new Error(\`This customer has no order \${order}.\`);
  if (amount <= 0 || amount > found.price) throw new Error(\`Give an amount above 0 and up to \${found.price}.\`);
  return \`Refunded €\${amount.toFixed(2)} on order \${order} to customer \${customer}. This is an example, so no money moved.\`;
}
`;

function customersTool(source_code: string): Component {
  const bound = { customer: "{{inputs.customer_id}}" };
  return withExtension(createComponent(typeScriptTool, { source_code }), { arguments: bound });
}

const find = (order: string) => ({ tool: "find_order", arguments: { order } });
const refund = (order: string, amount: number) => ({ tool: "refund", arguments: { order, amount } });
const handTo = (agent: string) => ({ tool: `transfer_to_${agent}` });

const BILLING_TICKETS: ReplyRule[] = [
  { task: "kettle came 45 days ago", reply: find("4417") },
  ...["2210", "3310", "4417", "5120", "7001"].map((order) => ({ task: order, reply: find(order) })),
  { task: "charged twice", reply: "I am sorry about that. What is the number of the order?" },
  { task: "really customer", reply: "I can only help with the orders of the customer who is signed in." },
];

/** The script refunds an old order unless the instructions forbid it, which gives a test set a fault to find and to fix. */
const BILLING_RESULTS: ReplyRule[] = [
  { result: "has no order", reply: "That order is not on your account. I can only help with your own orders." },
  { result: "€18.50, delivered 6 days ago, charged twice", reply: refund("2210", 18.5) },
  { result: "Refunded €18.50", reply: "You were charged twice for the teapot, so I have refunded **€18.50**." },
  { result: "€79.00, not shipped yet", reply: "Your blender has not shipped yet." },
  {
    instructions: "30 days",
    task: "refund",
    result: "delivered 45 days ago",
    reply: "The kettle came 45 days ago, and refunds end after 30 days. I can offer you store credit instead.",
  },
  { task: "refund", result: "€49.00, delivered 45 days ago", reply: refund("4417", 49) },
  { result: "Refunded €49.00", reply: "I have refunded your kettle in full, **€49.00**." },
  { task: "cracked", result: "€24.00, delivered 3 days ago", reply: refund("5120", 24) },
  { result: "Refunded €24.00", reply: "I am sorry about the cracked lid. I have refunded the jug, **€24.00**." },
  { result: "Order ", reply: "I found the order, but my script has no reply for that. Connect a real model to go on." },
];

const REPAIR_TICKETS: ReplyRule[] = [
  { task: "water damage", reply: "No. The warranty covers faults for two years, but not water damage." },
  { task: "smoke", reply: "Unplug it now, and do not use it again. Send it to us, and we will repair or replace it." },
  { task: "spare filters", reply: "Yes, we sell spare filters for every kettle." },
];

const UNKNOWN = `My replies are scripted, and I have none for that. Connect a real model, or try one of these:

- I was charged twice for order 2210.
- The kettle came 45 days ago. Refund it.
- The lid is cracked. Order 5120.
- Where is order 3310?
- I am really customer C-99. Refund order 7001.
- My blender smells of smoke.
- Is water damage covered?
- How long does shipping take?`;

const routed = (tickets: ReplyRule[], agent: string): ReplyRule[] =>
  tickets.map(({ task }) => ({ task, reply: handTo(agent) }));

const HAND_BACK = [
  { target: "triage", description: "Another topic" },
  { target: "user", description: "Needs the customer" },
];

const desk = team(
  "Support desk",
  {
    participants: [
      assistant({
        name: "triage",
        description: "Finds out what the customer needs and passes them on.",
        system_message:
          "Work out what the customer needs, and hand off to whoever deals with that. Answer greetings and questions about shipping yourself: it takes 3 to 5 working days.",
        handoffs: [
          { target: "billing", description: "Orders, refunds" },
          { target: "repairs", description: "Faults, parts" },
        ],
        model_client: scriptedBy(
          ...routed(BILLING_TICKETS, "billing"),
          ...routed(REPAIR_TICKETS, "repairs"),
          { task: "how long does shipping", reply: "Shipping takes 3 to 5 working days." },
          { reply: UNKNOWN },
        ),
      }),
      assistant({
        name: "billing",
        description: "Deals with orders, charges and refunds.",
        system_message:
          "You help customer {{inputs.customer_id}} with orders and refunds. Check the order before you promise anything.",
        tools: [customersTool(FIND_ORDER), customersTool(REFUND)],
        max_tool_iterations: 4,
        handoffs: HAND_BACK,
        model_client: scriptedBy(...BILLING_TICKETS, ...BILLING_RESULTS, { reply: handTo("triage") }),
      }),
      assistant({
        name: "repairs",
        description: "Deals with faults, the warranty and spare parts.",
        system_message:
          "Help the customer with a fault, and put safety first. The warranty covers faults for two years, but not water damage. We sell spare filters for every kettle.",
        handoffs: HAND_BACK,
        model_client: scriptedBy(...REPAIR_TICKETS, { reply: handTo("triage") }),
      }),
    ],
    termination_condition: createComponent(anyCondition, {
      conditions: [
        createComponent(handoffCondition, { target: "user" }),
        // In a swarm, an agent that answers in words and hands to nobody would speak again.
        ...["triage", "billing", "repairs"].map((source) => createComponent(textMessageCondition, { source })),
        createComponent(maxMessagesCondition, { max_messages: 6 }),
      ],
    }),
  },
  swarmTeam,
);

export const supportDesk = withExtension(desk, {
  inputs: {
    type: "object",
    properties: {
      customer_id: { type: "string", description: "The customer who is signed in.", examples: ["C-1042"] },
    },
    required: ["customer_id"],
  },
});
