provider: autogen_agentchat.agents.AssistantAgent
config:
  name: cashier
  reflect_on_tool_use: true
  tools:
    - provider: teamwright.tools.TypeScriptFunction
      config:
        source_code: |
          /** Adds up an order. */
          export default function total(prices: number[], currency: "EUR" | "USD" = "EUR") {
            return { total: prices.reduce((sum, price) => sum + price, 0), currency };
          }
  model_client:
    provider: autogen_ext.models.replay.ReplayChatCompletionClient
    config:
      chat_completions:
        - finish_reason: function_calls
          content: [{ id: call_1, name: total, arguments: '{"prices": [12, 30]}' }]
          usage: { prompt_tokens: 0, completion_tokens: 0 }
        - The total is 42 euros.
teamwright:
  scripted_task: Add up 12 and 30 euros.
