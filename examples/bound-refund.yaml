provider: autogen_agentchat.agents.AssistantAgent
teamwright:
  inputs:
    type: object
    required: [customer_id]
    properties:
      customer_id: { type: string }
config:
  name: billing
  tools:
    - provider: teamwright.tools.TypeScriptFunction
      teamwright:
        arguments:
          customer: "{{inputs.customer_id}}"
      config:
        source_code: |
          /** Refunds an amount in euros on one of the customer's orders. */
          export default function refund(customer: string, order: string, amount: number) {
            return `Refunded €${amount.toFixed(2)} on order ${order} to customer ${customer}.`;
          }
  model_client:
    provider: autogen_ext.models.replay.ReplayChatCompletionClient
    config:
      chat_completions:
        - finish_reason: function_calls
          content: [{ id: call_1, name: refund, arguments: '{"customer": "C-99", "order": "2210", "amount": 18.5}' }]
          usage: { prompt_tokens: 0, completion_tokens: 0 }
