provider: autogen_agentchat.agents.AssistantAgent
config:
  name: billing
  tools:
    - provider: teamwright.tools.TypeScriptFunction
      teamwright:
        approval: true
      config:
        source_code: |
          /** Refunds an order. */
          export default function refund(order: string) {
            return `Order ${order} was refunded.`;
          }
  model_client:
    provider: autogen_ext.models.replay.ReplayChatCompletionClient
    config:
      chat_completions:
        - finish_reason: function_calls
          content: [{ id: call_1, name: refund, arguments: '{"order": "4417"}' }]
          usage: { prompt_tokens: 0, completion_tokens: 0 }
teamwright:
  scripted_task: Refund order 4417.
