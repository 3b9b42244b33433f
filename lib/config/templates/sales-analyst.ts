// The template that answers from the bundled sample database and draws a chart.
import { SALES_SAMPLE } from "@/lib/base/file-reference";
import { pythonTool } from "../kinds/tools/python-tool";
import { sqlFileTool } from "../kinds/tools/sql";
import { createComponent } from "../registry";
import { assistant, scripted, team, toolCall } from "./parts";

const BAR_CHART = `def draw_bar_chart(title: str, labels: list[str], values: list[float]) -> str:
    from html import escape
    from pathlib import Path

    if not values or len(labels) != len(values):
        raise ValueError("Give one label for each value.")
    low, high = min(0, *values), max(0, *values)
    scale = 360 / (high - low or 1)
    left = 32 + 8 * max(map(len, labels))
    width, height = max(left + 470, 40 + 9 * len(title)), 66 + 32 * len(values)
    shapes = [
        f'<rect width="{width}" height="{height}" fill="white"/>',
        f'<text x="20" y="32" font-size="15" font-weight="600">{escape(title)}</text>',
    ]
    for row, (label, value) in enumerate(zip(labels, values)):
        y = 52 + 32 * row
        start, length = left + (min(value, 0) - low) * scale, abs(value) * scale
        figure = f"{value:,.2f}".removesuffix(".00")
        shapes += [
            f'<text x="{left - 10}" y="{y + 16}" text-anchor="end">{escape(label)}</text>',
            f'<rect x="{start:.1f}" y="{y}" width="{length:.1f}" height="22" rx="3" fill="#4f46e5"/>',
            f'<text x="{start + length + 8:.1f}" y="{y + 16}">{figure}</text>',
        ]
    number = 1
    while (path := Path(f"chart-{number}.svg")).exists():
        number += 1
    path.write_text(
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {width} {height}"'
        f' font-family="sans-serif" font-size="13" fill="#1f2937">{"".join(shapes)}</svg>',
        encoding="utf-8",
    )
    return f"The chart is in {path}, and the user can see it."
`;

export const REVENUE_BY_REGION = `SELECT region, sum(kilograms * price) AS revenue
FROM orders
JOIN customers ON customers.id = customer_id
JOIN products ON products.id = product_id
GROUP BY region
ORDER BY revenue DESC`;

export const salesAnalyst = team("Sales analyst", {
  participants: [
    assistant({
      name: "analyst",
      description: "Answers questions about sales from the database, and draws charts.",
      system_message:
        "Answer questions about the sales data. Get every figure from a query, and never guess one. When you compare several values, draw a bar chart of them. Then give the answer in a few sentences, without a link to the chart.",
      tools: [
        createComponent(sqlFileTool, { name: "query_sales", file: SALES_SAMPLE }),
        createComponent(pythonTool, {
          name: "draw_bar_chart",
          description: "Draws a bar chart, with one bar for each label, and shows it to the user.",
          source_code: BAR_CHART,
        }),
      ],
      max_tool_iterations: 8,
      model_client: scripted(
        toolCall("call_revenue", "query_sales", { query: REVENUE_BY_REGION }),
        toolCall("call_chart", "draw_bar_chart", {
          title: "Revenue by region in 2025, in euros",
          labels: ["North", "West", "South", "East"],
          values: [54953, 50434.5, 39692, 30881],
        }),
        "**North** brought in the most in 2025, at €54,953. West is close behind at €50,434.50, then come South at €39,692 and East at €30,881.",
      ),
    }),
  ],
  max_turns: 1,
});
