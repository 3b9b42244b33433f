"use client";

import {
  BaseEdge,
  type Edge,
  EdgeLabelRenderer,
  type EdgeProps,
  getBezierPath,
  type InternalNode,
  Position,
  useInternalNode,
} from "@xyflow/react";
import type { ReactNode } from "react";
import type { Box, Point } from "./layout";

type LinkData = { label?: string; isReturn?: boolean; hasOpposite?: boolean };

const OPPOSITE = { left: Position.Right, right: Position.Left, top: Position.Bottom, bottom: Position.Top };

function boxOf({ internals, measured }: InternalNode): Box {
  return { ...internals.positionAbsolute, width: measured.width ?? 0, height: measured.height ?? 0 };
}

/** The side of `from` that faces `to`. */
function sideFacing(from: Box, to: Box): Position {
  const gapX = Math.max(to.x - from.x - from.width, from.x - to.x - to.width);
  const gapY = Math.max(to.y - from.y - from.height, from.y - to.y - to.height);
  if (gapY < 32 && gapX > gapY) return to.x > from.x ? Position.Right : Position.Left;
  return to.y > from.y ? Position.Bottom : Position.Top;
}

/** A point on a side, drawn toward the other card so that several edges on one side stay apart. */
function anchor(box: Box, side: Position, other: Box, shift: number): Point {
  if (side === Position.Left || side === Position.Right) {
    const middle = Math.min(box.height, other.height) / 2;
    return { x: side === Position.Left ? box.x : box.x + box.width, y: box.y + middle + shift };
  }
  const pull = (other.x + other.width / 2 - box.x - box.width / 2) / 4;
  const offset = Math.max(-box.width / 4, Math.min(box.width / 4, pull));
  return { x: box.x + box.width / 2 + offset + shift, y: side === Position.Top ? box.y : box.y + box.height };
}

function route(from: Box, to: Box, hasOpposite: boolean): [path: string, x: number, y: number, ...rest: number[]] {
  const side = sideFacing(from, to);
  const shift = hasOpposite ? (side === Position.Right || side === Position.Bottom ? -16 : 16) : 0;
  const [start, end] = [anchor(from, side, to, shift), anchor(to, OPPOSITE[side], from, shift)];
  return getBezierPath({
    sourceX: start.x,
    sourceY: start.y,
    sourcePosition: side,
    targetX: end.x,
    targetY: end.y,
    targetPosition: OPPOSITE[side],
  });
}

function loop({ x, y, width, height }: Box): [path: string, x: number, y: number] {
  const [right, middle] = [x + width, y + height / 2];
  return [`M${right},${middle - 16} c34,-8 34,40 0,32`, right + 26, middle];
}

export function LinkEdge({ source, target, markerEnd, data = {} }: EdgeProps<Edge<LinkData>>): ReactNode {
  const [from, to] = [useInternalNode(source), useInternalNode(target)];
  if (!from || !to) return null;
  const [path, x, y] = source === target ? loop(boxOf(from)) : route(boxOf(from), boxOf(to), data.hasOpposite ?? false);
  return (
    <>
      <BaseEdge
        path={path}
        markerEnd={markerEnd}
        interactionWidth={0}
        style={{ strokeDasharray: data.isReturn ? "4 4" : undefined }}
      />
      {data.label && (
        <EdgeLabelRenderer>
          <span
            style={{ transform: `translate(-50%, -50%) translate(${x}px, ${y}px)` }}
            className="absolute max-w-32 truncate rounded-full border bg-raised px-2 py-0.5 text-muted text-xs"
          >
            {data.label}
          </span>
        </EdgeLabelRenderer>
      )}
    </>
  );
}
