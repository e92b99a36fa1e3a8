// Draws the pointer to corners, walls and the grid.

import { along, closest, distance, dot, minus, towards } from "./geometry.js";

/** @import {Editor} from "./editor.js" */
/** @import {Thing} from "./plan.js" */
/** @import {Point, Pointer} from "./types.js" */

const REACH = 9; // px

/** @type {(value: number, grid: number) => number} */
const onGrid = (value, grid) => Math.round(value / grid) * grid;

/**
 * Returns a distance along a line at which its main coordinate lies on the grid.
 * @param {Point[]} ends
 * @param {number} length m from the first
 * @param {number} grid m
 */
function gridAlong([a, b], length, grid) {
  const direction = towards(a, b);
  const axis = direction.findIndex((part) => Math.abs(part) > 1 - 1e-9);
  return axis < 0 ? onGrid(length, grid) : (onGrid(a[axis] + length * direction[axis], grid) - a[axis]) / direction[axis];
}

/**
 * Returns the wall nearest to a point.
 * @param {Editor} editor
 * @param {Point} at
 * @param {{z?: number, reach?: number, takes?: (ends: Point[], thing: Thing) => boolean}} wanted
 */
export function wallNear(editor, at, { z = editor.z, reach = REACH / editor.scale, takes = () => true }) {
  let [nearest, least] = [/** @type {{ends: Point[], thing: Thing} | undefined} */ (undefined), reach];
  for (const wall of editor.plan.wallsOn(z)) {
    const gap = distance(closest(wall.ends, at), at);
    if (gap < least - 1e-6 && takes(wall.ends, wall.thing)) [nearest, least] = [wall, gap];
  }
  return nearest;
}

/**
 * Returns where the pointer counts as being, and marks that on the plan.
 * @param {Editor} editor
 * @param {Pointer} pointer
 * @param {{from?: Point, without?: Thing[], z?: number}} [near] a point to stay square to, and things that do not draw it
 * @returns {Point}
 */
export function snap(editor, { at, free }, { from, without = [], z = editor.z } = {}) {
  const [reach, grid] = [REACH / editor.scale, free ? 0.001 : editor.grid];
  const point = /** @type {Point} */ (at.map((value, axis) => (from && !free && Math.abs(value - from[axis]) < reach ? from[axis] : onGrid(value, grid))));
  editor.snapped = { at: point, kind: "grid" };
  if (free) return point;
  const wall = wallNear(editor, at, { z, takes: (_, thing) => !without.includes(thing) });
  if (wall) {
    const [a, b] = wall.ends;
    const length = Math.min(Math.max(gridAlong(wall.ends, dot(minus(point, a), towards(a, b)), grid), 0), distance(a, b));
    editor.snapped = { at: along(a, towards(a, b), length), kind: "wall" };
  }
  let least = reach;
  for (const thing of [...editor.plan.on(z), ...editor.faint()]) {
    for (const corner of without.includes(thing) || thing.source.form === "circle" ? [] : thing.points) {
      if (Math.abs(corner[0] - at[0]) < least && distance(corner, at) < least) [editor.snapped, least] = [{ at: corner, kind: "corner" }, distance(corner, at)];
    }
  }
  return editor.snapped.at;
}

/**
 * Returns an opening of some width in the wall at the pointer, if one there is long enough.
 * @param {Editor} editor
 * @param {Pointer} pointer its middle
 * @param {number} width m
 * @returns {{line: Point[], wall: {ends: Point[], thing: Thing}} | undefined}
 */
export function openingAt(editor, { at, free }, width) {
  const wall = wallNear(editor, at, { reach: (2 * REACH) / editor.scale, takes: ([a, b]) => distance(a, b) > width - 1e-3 });
  if (!wall) return undefined;
  const ends = wall.ends.toSorted((p, q) => (Math.abs(p[0] - q[0]) > 1e-6 ? p[0] - q[0] : p[1] - q[1]));
  const [a, b] = ends;
  const start = Math.max(0, Math.min(gridAlong(ends, dot(minus(at, a), towards(a, b)) - width / 2, free ? 0.001 : editor.grid), distance(a, b) - width));
  return { line: [along(a, towards(a, b), start), along(a, towards(a, b), start + width)], wall };
}
