import { type ReactNode, useId } from "react";
import { toneStyle } from "../ui/avatar";
import { KindIcon } from "../ui/kind-icon";
import type { Shape, ShapeNode } from "./team-shape";

const [WIDTH, HEIGHT] = [252, 104];
const NODE_HEIGHT = 24;
/** What the edges between two columns get, at least. */
const GAP = 16;

interface Box {
  left: number;
  width: number;
  middle: number;
}

function boxOf({ x, y }: ShapeNode, columns: number): Box {
  const width = Math.min(108, (WIDTH + GAP) / columns - GAP);
  const centre = columns > 2 ? x * (WIDTH + GAP) - GAP / 2 : x * WIDTH + (x - 0.5) * GAP;
  return { left: centre - width / 2, width, middle: y * HEIGHT };
}

const centreOf = ({ left, width }: Box): number => left + width / 2;

function pathUnderneath(from: Box, to: Box): string {
  const [start, end] = [from, to].map(centreOf);
  const [y1, y2] = [from.middle + NODE_HEIGHT / 2, to.middle + NODE_HEIGHT / 2 + 2];
  return `M${start} ${y1}C${start} ${y1 + 30} ${end} ${y2 + 30} ${end} ${y2}`;
}

/** From side to facing side. */
function pathBetween(from: Box, to: Box): string {
  if (Math.abs(to.left - from.left) < 1) {
    const down = Math.sign(to.middle - from.middle);
    return `M${centreOf(from)} ${from.middle + down * (NODE_HEIGHT / 2 + 2)}V${to.middle - down * (NODE_HEIGHT / 2 + 2)}`;
  }
  const right = Math.sign(to.left - from.left);
  const [start, end] = [centreOf(from) + right * (from.width / 2 + 1), centreOf(to) - right * (to.width / 2 + 2)];
  const bend = (start + end) / 2;
  return `M${start} ${from.middle}h${right * 3}C${bend} ${from.middle} ${bend} ${to.middle} ${end - right * 3} ${to.middle}H${end}`;
}

export function ShapePicture({ shape: { nodes, edges } }: { shape: Shape }): ReactNode {
  const arrow = useId();
  const columns = new Set(nodes.map(({ x }) => x.toFixed(3))).size;
  const boxes = nodes.map((node) => boxOf(node, columns));
  return (
    <div aria-hidden className="relative shrink-0" style={{ width: WIDTH, height: HEIGHT }}>
      <svg aria-hidden="true" width={WIDTH} height={HEIGHT} className="fill-none stroke-faint" strokeWidth={1.2}>
        <marker
          id={arrow}
          viewBox="0 0 6 6"
          refX={5}
          refY={3}
          markerWidth={4.5}
          markerHeight={4.5}
          orient="auto-start-reverse"
        >
          <path d="M0 0L6 3L0 6Z" className="fill-faint stroke-none" />
        </marker>
        {edges.map(({ from, to, isDashed }) => {
          const [start, end] = [boxes[from], boxes[to]] as [Box, Box];
          // An edge that leads back within its row passes underneath. Between rows, two opposite edges share a line.
          const isInRow = start.middle === end.middle;
          const isMutual = !isInRow && edges.some((other) => other.from === to && other.to === from);
          if (isMutual && to < from) return null;
          return (
            <path
              key={`${from}-${to}`}
              d={isInRow && to < from ? pathUnderneath(start, end) : pathBetween(start, end)}
              strokeDasharray={isDashed ? "3 2.5" : undefined}
              markerStart={isMutual ? `url(#${arrow})` : undefined}
              markerEnd={`url(#${arrow})`}
            />
          );
        })}
      </svg>
      {nodes.map((node, index) => {
        const { left, width, middle } = boxes[index] as Box;
        return (
          <span
            key={`${node.x}:${node.y}`}
            style={{ left, width, top: middle - NODE_HEIGHT / 2, height: NODE_HEIGHT }}
            className={`absolute flex items-center justify-center gap-1 rounded-md border bg-raised px-1 font-medium text-[10.5px] shadow-card ${node.inner.length ? "outline outline-line-strong outline-offset-2" : ""}`}
          >
            {(node.inner.length ? node.inner : [node]).map(({ icon, color }) => (
              <span key={color} style={toneStyle(color)} className="text-tone">
                <KindIcon name={icon} className="size-3" />
              </span>
            ))}
            <span className="truncate">{node.name}</span>
          </span>
        );
      })}
    </div>
  );
}
