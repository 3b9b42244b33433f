provider: teamwright.agents.Step
config:
  name: query
  tool:
    provider: teamwright.tools.SqlFile
    config: { file: "sample:sales.sqlite" }
  arguments:
    query: |
      SELECT region, count(*) AS orders, sum(kilograms * price) AS revenue
      FROM orders
      JOIN customers ON customers.id = customer_id
      JOIN products ON products.id = product_id
      WHERE ordered_on >= {{inputs.week}} AND ordered_on < date({{inputs.week}}, '+7 days')
      GROUP BY region
      ORDER BY revenue DESC
teamwright:
  inputs:
    type: object
    properties:
      week: { type: string, description: "Its first day, such as 2025-12-22." }
    required: [week]
