// Turns a plan into triangles and lines in space.
// A vertex is x, y, the height of its floor and its height above that, m; then red, green, blue and opacity, from 0 to 1.

import { CLOSED, INK, MARKS } from "./drawing.js";

/** @import {Level} from "./types.js" */

export const VERTEX = 8; // numbers
export const WALL_HEIGHT = 2.2; // m
const LIFTED = 0.03; // m by which a line lies over its floor

/**
 * @param {string} colour as #rrggbb
 * @param {number} opacity
 */
export const rgba = (colour, opacity = 1) => [...[1, 3, 5].map((at) => parseInt(colour.slice(at, at + 2), 16) / 255), opacity];

/**
 * Visits lines as the two ends, each x, y and the height of the floor.
 * @param {number[]} points x and y in turn
 * @param {number[] | undefined} heights
 * @param {number} z where there are none
 * @param {(a: number[], b: number[]) => void} visit
 */
function eachLine(points, heights, z, visit) {
  const end = (/** @type {number} */ k) => [points[2 * k], points[2 * k + 1], heights?.[k] ?? z];
  for (let k = 0; 2 * k < points.length; k += 2) visit(end(k), end(k + 1));
}

/**
 * Adds an upright panel, shaded by the way that it faces.
 * @param {number[]} triangles
 * @param {number[]} a
 * @param {number[]} b
 * @param {number} height m
 * @param {number[]} colour
 */
function addPanel(triangles, a, b, height, [red, green, blue, opacity]) {
  const light = 0.8 + 0.2 * Math.abs(Math.cos(Math.atan2(b[1] - a[1], b[0] - a[0]) - 0.4));
  for (const [end, up] of /** @type {[number[], number][]} */ ([[a, 0], [b, 0], [b, height], [a, 0], [b, height], [a, height]])) {
    triangles.push(...end, up, red * light, green * light, blue * light, opacity);
  }
}

/**
 * Returns what never changes on a level.
 * @param {Level} level
 * @returns {{floor: number[], walls: number[], lines: number[]}}
 */
export function solidsOf(level) {
  const solids = { floor: /** @type {number[]} */ ([]), walls: /** @type {number[]} */ ([]), lines: /** @type {number[]} */ ([]) };
  for (let k = 0; 2 * k < level.floor.length; k += 3) {
    const heights = [0, 1, 2].map((corner) => level.floorHeights?.[k + corner] ?? level.z);
    const colour = Math.max(...heights) > Math.min(...heights) ? rgba("#c3ccd4", 0.9) : rgba("#ebe7dd", 0.72);
    heights.forEach((z, corner) => solids.floor.push(level.floor[2 * (k + corner)], level.floor[2 * (k + corner) + 1], z, 0, ...colour));
  }
  /** @type {(a: number[], b: number[], up: number, colour: number[]) => void} */
  const addLine = (a, b, up, colour) => {
    solids.lines.push(...a, up, ...colour, ...b, up, ...colour);
  };
  eachLine(level.walls ?? [], level.wallHeights, level.z, (a, b) => {
    addPanel(solids.walls, a, b, WALL_HEIGHT, rgba("#8fa1b0", 0.16));
    addLine(a, b, LIFTED, rgba(INK, 0.85));
    addLine(a, b, WALL_HEIGHT, rgba("#59636c", 0.25));
  });
  for (const { kind, lines, heights } of level.marks ?? []) {
    if (kind === "stair" && !heights) continue; // it belongs to the level above
    eachLine(lines, heights, level.z, (a, b) => addLine(a, b, LIFTED, rgba((MARKS[kind] ?? MARKS.line).colour, 0.7)));
  }
  return solids;
}

/**
 * Returns the exits, the lifts and whatever is closed, as panels.
 * @param {Level} level
 * @param {Set<string>} closed
 * @returns {number[]}
 */
export function gatesOf(level, closed) {
  /** @type {number[]} */
  const triangles = [];
  for (const { name, kind, lines, heights } of level.marks ?? []) {
    if (kind === "stair" ? !heights || !closed.has(name) : !closed.has(name) && kind !== "exit" && kind !== "lift") continue;
    const colour = closed.has(name) ? rgba(CLOSED, 0.85) : rgba(MARKS[kind].colour, 0.5);
    eachLine(lines, heights, level.z, (a, b) => addPanel(triangles, a, b, kind === "stair" ? 0.25 : WALL_HEIGHT, colour));
  }
  return triangles;
}

/**
 * Returns a figure of radius 1 and height 1, in shades of white.
 * @returns {number[]}
 */
export function figure() {
  const SIDES = 8;
  const profile = [[0.55, 0], [1, 0.72], [0.3, 0.83], [0.55, 0.92], [0, 1]]; // radius and height: feet, shoulders, neck and head
  /** @type {number[]} */
  const triangles = [];
  for (let ring = 0; ring + 1 < profile.length; ring++) {
    for (let side = 0; side < SIDES; side++) {
      for (const [up, round] of [[0, 0], [0, 1], [1, 1], [0, 0], [1, 1], [1, 0]]) {
        const [[radius, height], angle] = [profile[ring + up], ((side + round) * 2 * Math.PI) / SIDES];
        const light = 0.85 + 0.2 * Math.cos(angle + 2.4) + 0.15 * (ring % 2);
        triangles.push(radius * Math.cos(angle), radius * Math.sin(angle), 0, height, light, light, light, 1);
      }
    }
  }
  return triangles;
}

/**
 * Returns three sheets over a level, to carry its smoke.
 * @param {number} z m
 * @param {number[]} size m
 * @returns {number[]}
 */
export function smokeSheets(z, size) {
  return [1.2, 1.6, 2].flatMap((up) => [[0, 0], [1, 0], [1, 1], [0, 0], [1, 1], [0, 1]].flatMap(([x, y]) => [x * size[0], y * size[1], z, up, 0.1, 0.1, 0.1, 0.42]));
}
