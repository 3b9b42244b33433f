import { rememberTool } from "../kinds/memory/knowledge";
import { createComponent } from "../registry";
import { assistant, scripted, team, toolCall } from "./parts";

export const rememberingAssistant = team("Assistant that remembers", {
  participants: [
    assistant({
      name: "assistant",
      description: "Helps, and keeps what it learns about you.",
      system_message:
        "Help the user. When they tell you something lasting about themselves or their work, keep it with the remember tool. Use what you are reminded of.",
      tools: [createComponent(rememberTool)],
      model_client: scripted(
        toolCall("call_keep", "remember", { fact: "Example: the user is vegetarian." }),
        "I have kept that, and will be reminded of it in later sessions. You can see and delete what I keep under **Knowledge** in the Library.",
      ),
    }),
  ],
  max_turns: 1,
});
