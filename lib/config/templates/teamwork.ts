// One template for each way in which agents work together.
import type { Json } from "@/lib/base/json";
import { userProxyAgent } from "../kinds/agents/agents";
import { sourceMatchCondition } from "../kinds/teams/conditions";
import { graphTeam, magenticOneTeam, selectorTeam } from "../kinds/teams/teams";
import { agentTool } from "../kinds/tools/agent-tools";
import { calculatorTool } from "../kinds/tools/tools";
import { createComponent } from "../registry";
import { assistant, ledger, scripted, stopOn, type Template, team, toolCall, withTask } from "./parts";
import { supportDesk } from "./support-desk";
import { supportDeskCases } from "./support-desk-cases";
import { weeklyReport } from "./weekly-report";

function calculation(id: string, expression: string): Json {
  return toolCall(id, "calculator", { expression });
}

const solveAndCheck = team("Solve and check", {
  participants: [
    assistant({
      name: "solver",
      description: "Works out the answer with the calculator.",
      system_message:
        "Solve the problem. Use the calculator for all arithmetic, then give the answer in a sentence or two.",
      tools: [createComponent(calculatorTool)],
      model_client: scripted(
        calculation("call_share", "184.50 * 1.18 / 6"),
        "Each of you pays **36.29**. The bill with its 18% tip comes to 217.71, and a sixth of that is 36.285, which I rounded up to the cent.",
      ),
    }),
    assistant({
      name: "checker",
      description: "Checks the answer by another route.",
      system_message:
        "Check the solver's answer by another route. If it is right, end your reply with APPROVED. If not, say what is wrong.",
      tools: [createComponent(calculatorTool)],
      model_client: scripted(
        calculation("call_check", "36.29 * 6 - 184.50 * 1.18"),
        "Going backwards, six shares of 36.29 cover the bill and the tip with 0.03 to spare, so nobody is left short. APPROVED",
      ),
    }),
  ],
  termination_condition: stopOn("APPROVED", 5),
});

const expertPanel = team(
  "Expert panel",
  {
    participants: [
      assistant({
        name: "engineer",
        description: "Judges how hard something is to build and to run.",
        system_message: "Say in a few sentences how hard the proposal is to build and to run.",
        model_client: scripted(
          "Building it is about two weeks' work. Usage limits are the hard part, since nothing is metered today.",
        ),
      }),
      assistant({
        name: "marketer",
        description: "Judges what customers will make of something.",
        system_message: "Say in a few sentences what customers will make of the proposal.",
        model_client: scripted(
          "A free plan would bring in people who never book a demo. Cap it at three projects, or small teams will never pay.",
        ),
      }),
      assistant({
        name: "chair",
        description: "Decides, once the others have been heard.",
        system_message: "Weigh what the others said, and give one recommendation. End with DECIDED.",
        model_client: scripted(
          "**Offer it, capped at three projects.** A cap on projects needs no metering, which removes the hard part. DECIDED",
        ),
      }),
    ],
    model_client: scripted("marketer", "engineer", "chair"),
    termination_condition: stopOn("DECIDED", 6, createComponent(sourceMatchCondition, { sources: ["chair"] })),
  },
  selectorTeam,
);

const reviewLoop = team(
  "Review loop",
  {
    participants: [
      assistant({
        name: "writer",
        description: "Writes the text, and revises it.",
        system_message: "Write what is asked for. If the reviewer has commented, revise it. Reply with the text alone.",
        model_client: scripted(
          "Our bottle is a really great way to keep your drinks cold for a long time.",
          "Still ice-cold after 24 hours.",
        ),
      }),
      assistant({
        name: "reviewer",
        description: "Accepts the text or sends it back.",
        system_message:
          "Review the latest text in a sentence or two. End with exactly one of the words REVISE and ACCEPT.",
        model_client: scripted(
          "Too long, and “a long time” promises nothing. Give a number. REVISE",
          "Short and specific. ACCEPT",
        ),
      }),
      assistant({
        name: "publisher",
        description: "Presents the accepted text.",
        system_message: "Present the accepted text in Markdown, ready to use.",
        model_client: scripted("**Still ice-cold after 24 hours.**"),
      }),
    ],
    graph: {
      default_start_node: "writer",
      nodes: {
        writer: { name: "writer", edges: [{ target: "reviewer" }] },
        reviewer: {
          name: "reviewer",
          edges: [
            { target: "writer", condition: "REVISE", activation_group: "revision" },
            { target: "publisher", condition: "ACCEPT" },
          ],
        },
        publisher: { name: "publisher", edges: [] },
      },
    },
    max_turns: 12,
  },
  graphTeam,
);

const eventPlanner = team(
  "Event planner",
  {
    participants: [
      assistant({
        name: "planner",
        description: "Proposes programmes and venues, with prices.",
        system_message: "Propose what you are asked for, briefly, with an estimated price for each item.",
        model_client: scripted("A morning of kayaking at 35 a head, lunch at 22 a head, and a minibus for 180."),
      }),
      assistant({
        name: "treasurer",
        description: "Adds up costs with the calculator.",
        system_message: "Add up the costs with the calculator, and compare the total with the budget.",
        tools: [createComponent(calculatorTool)],
        model_client: scripted(
          calculation("call_total", "12 * (35 + 22) + 180"),
          "That comes to 864, which leaves 136 of the budget.",
        ),
      }),
    ],
    model_client: scripted(
      "Given: 12 people, one day, a budget of 1,000. To find out: a programme, and what it costs.",
      "- planner proposes a programme with prices\n- treasurer adds it up",
      ledger("There is no programme yet.", "planner", "Propose a day out for 12 people, with prices."),
      ledger("The programme has no total.", "treasurer", "Add it up for 12 people. Does it fit in 1,000?"),
      ledger("The programme fits the budget."),
      "Go **kayaking** in the morning and have lunch together, with a minibus both ways. It costs **864** for the 12 of you, which leaves 136.",
    ),
  },
  magenticOneTeam,
);

const writeAndTranslate = team("Write, then translate", {
  participants: [
    team("Writers", {
      name: "writers",
      description: "Drafts a text and polishes it.",
      participants: [
        assistant({
          name: "drafter",
          description: "Writes the first draft.",
          system_message: "Write a short draft of what is asked for.",
          model_client: scripted("Please be aware that the shop will not be open on Monday."),
        }),
        assistant({
          name: "polisher",
          description: "Makes the draft plain and friendly.",
          system_message: "Rewrite the draft to be plain and friendly. Reply with the text alone.",
          model_client: scripted("We are closed on Monday. See you on Tuesday!"),
        }),
      ],
      max_turns: 2,
    }),
    assistant({
      name: "translator",
      description: "Translates the finished text.",
      system_message: "Give the last text in French and in Spanish.",
      model_client: scripted(
        "**French:** Nous sommes fermés lundi. À mardi !\n\n**Spanish:** Cerramos el lunes. ¡Hasta el martes!",
      ),
    }),
  ],
  max_turns: 2,
});

const askASpecialist = team("Ask a specialist", {
  participants: [
    assistant({
      name: "host",
      description: "Plans meals, and asks a specialist about the wine.",
      system_message: "Help to plan the meal. For wine, ask the sommelier and do not guess.",
      tools: [
        createComponent(agentTool, {
          agent: assistant({
            name: "sommelier",
            description: "Says which wine suits a dish.",
            system_message: "Name one wine that suits the dish, and say why in a sentence.",
            model_client: scripted("A Pinot Noir: it is earthy like the mushrooms, and light enough for the rice."),
          }),
        }),
      ],
      model_client: scripted(
        toolCall("call_wine", "sommelier", { task: "Which wine suits a mushroom risotto?" }),
        "Start with a bitter-leaf salad, and serve the risotto with a **Pinot Noir**, which is earthy like the mushrooms.",
      ),
    }),
  ],
  max_turns: 1,
});

export const teamworkTemplates: Template[] = [
  {
    id: "solve-and-check",
    summary: "Agents take turns: one calculates, and another checks.",
    component: withTask(
      solveAndCheck,
      "Six of us had dinner for 184.50 and want to tip 18%. What does each of us pay?",
    ),
  },
  {
    id: "expert-panel",
    summary: "A model picks who speaks next, until the chair decides.",
    component: withTask(expertPanel, "Should our project tracker have a free plan?"),
  },
  {
    id: "support-desk",
    summary: "Agents hand over a customer, who can refund only their own orders.",
    component: withTask(supportDesk, "I was charged twice for order 2210."),
    testSet: { name: "Past tickets", cases: supportDeskCases },
  },
  {
    id: "weekly-report",
    summary: "A query, a note for each region, and a critic before it is posted.",
    component: withTask(weeklyReport, "Write the weekly report."),
  },
  {
    id: "review-loop",
    summary: "A graph sends a text back until the reviewer accepts it.",
    component: withTask(reviewLoop, "Write a slogan for a bottle that keeps drinks cold for a day."),
  },
  {
    id: "event-planner",
    summary: "A lead model makes a plan, and delegates each step.",
    component: withTask(eventPlanner, "Plan a day out for 12 people, for at most 1,000."),
  },
  {
    id: "write-and-translate",
    summary: "A team inside a team writes, and an agent translates.",
    component: withTask(writeAndTranslate, "Write a sign saying that our shop is closed on Monday."),
  },
  {
    id: "ask-a-specialist",
    summary: "One agent calls on another as if it were a tool.",
    component: withTask(askASpecialist, "I am cooking mushroom risotto for friends. What goes with it?"),
  },
  {
    id: "draft-with-me",
    summary: "A writer drafts, an editor tightens, and the run waits for your reply.",
    component: team("Draft with me", {
      participants: [
        assistant({
          name: "writer",
          description: "Writes and revises the draft.",
          system_message: "Write the piece that is asked for. Revise it when you get feedback.",
        }),
        assistant({
          name: "editor",
          description: "Makes the draft shorter and clearer.",
          system_message: "Rewrite the latest draft to be shorter and clearer. Reply with the text alone.",
        }),
        createComponent(userProxyAgent, { name: "author", description: "Gives feedback, or says DONE." }),
      ],
      termination_condition: stopOn("DONE", 20),
    }),
  },
];
