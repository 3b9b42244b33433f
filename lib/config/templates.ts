import { type Component, withExtension } from "./component";
import type { Json } from "./json";
import { userProxyAgent } from "./kinds/agents";
import { codeRunnerAgent } from "./kinds/code-execution";
import { anyCondition, maxMessagesCondition, textMentionCondition } from "./kinds/conditions";
import { calculatorTool, clockTool } from "./kinds/tools";
import { createComponent } from "./registry";
import { salesAnalyst } from "./sales-analyst";
import { assistant, scripted, team, toolCall } from "./template-parts";

export interface Template {
  id: string;
  summary: string;
  component: Component;
}

function calculation(id: string, expression: string): Json {
  return toolCall(id, "calculator", { expression });
}

function stopOn(text: string, max_messages: number): Component {
  const conditions = [
    createComponent(textMentionCondition, { text }),
    createComponent(maxMessagesCondition, { max_messages }),
  ];
  return createComponent(anyCondition, { conditions });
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
  termination_condition: stopOn("APPROVED", 7),
});

const codeAndRun = team("Code and run", {
  participants: [
    assistant({
      name: "coder",
      description: "Writes Python for the task, and reads what it printed.",
      system_message:
        "Solve the task with Python. Write one complete script in a fenced block tagged python, and print the result. The runner sends back its output. If it failed, send the corrected script. Once the output answers the task, give the answer and end with FINISHED.",
      model_client: scripted(
        "I will let Python multiply it out.\n\n```python\nimport math\n\nprint(math.factorial(10))\n```",
        "10! is **3,628,800**. FINISHED",
      ),
    }),
    createComponent(codeRunnerAgent, { sources: ["coder"] }),
  ],
  termination_condition: stopOn("FINISHED", 12),
});

export const templates: Template[] = [
  {
    id: "solve-and-check",
    summary: "One agent calculates, another checks. Its model is scripted, so it runs with no key.",
    component: withExtension(solveAndCheck, {
      scripted_task: "Six of us had dinner for 184.50 and want to tip 18%. What does each of us pay?",
    }),
  },
  {
    id: "sales-analyst",
    summary: "Queries a sample database and draws a chart. Its model is scripted, so it runs with no key.",
    component: withExtension(salesAnalyst, {
      scripted_task: "Which region brought in the most revenue? Show me a chart.",
    }),
  },
  {
    id: "code-and-run",
    summary: "One agent writes Python, another runs it in the sandbox. Its model is scripted, so it runs with no key.",
    component: withExtension(codeAndRun, { scripted_task: "What is 10 factorial?" }),
  },
  {
    id: "assistant",
    summary: "One agent with a calculator and a world clock, for back-and-forth chat.",
    component: team("Everyday assistant", {
      participants: [
        assistant({
          description: "Answers questions, with tools for sums and times.",
          tools: [createComponent(calculatorTool), createComponent(clockTool)],
          max_tool_iterations: 5,
        }),
      ],
      max_turns: 1,
    }),
  },
  {
    id: "draft-with-me",
    summary: "A writer drafts, an editor tightens, and the run waits for your word.",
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
  { id: "blank", summary: "An empty canvas. Drag in agents, models and tools.", component: team("Untitled team", {}) },
];
