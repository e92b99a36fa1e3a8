// Points, lines and polygons.

/** @import {Geometry, Point} from "./types.js" */

/** @type {(a: Point, b: Point) => Point} */
export const plus = (a, b) => [a[0] + b[0], a[1] + b[1]];
/** @type {(a: Point, b: Point) => Point} */
export const minus = (a, b) => [a[0] - b[0], a[1] - b[1]];
/** @type {(a: Point, b: Point) => number} */
export const dot = (a, b) => a[0] * b[0] + a[1] * b[1];
/** @type {(a: Point, b: Point) => number} */
export const distance = (a, b) => Math.hypot(a[0] - b[0], a[1] - b[1]);
/** @type {(from: Point, direction: Point, length: number) => Point} */
export const along = (from, direction, length) => [from[0] + direction[0] * length, from[1] + direction[1] * length];
/** @type {(a: Point, b: Point) => Point} */
export const between = (a, b) => [(a[0] + b[0]) / 2, (a[1] + b[1]) / 2];
/** @type {(direction: Point) => Point} */
export const leftOf = ([x, y]) => [-y, x];
/** @type {(from: Point, to: Point) => Point} east if they are one */
export const towards = (from, to) => (distance(from, to) > 0 ? along([0, 0], minus(to, from), 1 / distance(from, to)) : [1, 0]);
/** @type {(a: Point, b: Point) => Point[]} */
export const rectangle = ([ax, ay], [bx, by]) => {
  const [left, right, bottom, top] = [Math.min(ax, bx), Math.max(ax, bx), Math.min(ay, by), Math.max(ay, by)];
  return [[left, bottom], [right, bottom], [right, top], [left, top]];
};

/**
 * Rounds to the 0.1 mm that a plan keeps.
 * @param {number} length m
 */
export const rounded = (length) => Math.round(length * 1e4) / 1e4 + 0;

/**
 * Returns the point of a line that is nearest to another.
 * @param {Point[]} line its two ends
 * @param {Point} point
 */
export function closest([a, b], point) {
  const direction = towards(a, b);
  return along(a, direction, Math.min(Math.max(dot(minus(point, a), direction), 0), distance(a, b)));
}

/**
 * @param {Partial<Geometry>} parts
 * @returns {Geometry}
 */
export const geometryOf = (parts) => ({ shape: null, line: null, at: null, across: null, ...parts });

/**
 * @param {Geometry} geometry
 * @param {(point: Point) => Point} move
 * @returns {Geometry}
 */
export function mapped({ shape, line, at, across }, move) {
  const each = (/** @type {Point[]} */ points) => points.map((point) => move(point));
  return { shape: shape?.map((rings) => rings.map(each)) ?? null, line: line && each(line), at: at && each(at), across: across?.map(each) ?? null };
}

/**
 * @param {Geometry} geometry
 * @returns {Point[]}
 */
export const pointsOf = ({ shape, line, at, across }) => [shape?.flat(2) ?? [], line ?? [], at ?? [], across?.flat() ?? []].flat();

/**
 * @param {Point[]} points
 * @param {boolean} isRing
 * @returns {Point[][]}
 */
export const sidesOf = (points, isRing) => points.slice(0, isRing ? undefined : -1).map((point, k) => [point, points[(k + 1) % points.length]]);

/**
 * @param {Geometry} geometry
 * @returns {Point[][]}
 */
export const edgesOf = ({ shape, line, across }) => [shape?.flat().flatMap((ring) => sidesOf(ring, true)) ?? [], sidesOf(line ?? [], false), across ?? []].flat();

/**
 * Returns the lines across a flight, all drawn the same way round.
 * @param {Point[][]} across
 * @returns {Point[][]}
 */
export function aligned(across) {
  let last = across[0];
  return across.map((line) => (last = dot(minus(line[1], line[0]), minus(last[1], last[0])) < 0 ? line.toReversed() : line));
}

/**
 * Returns the rings round what something covers.
 * @param {Geometry} geometry
 * @returns {Point[][]}
 */
export function ringsOf({ shape, across }) {
  const lines = across && aligned(across);
  return lines ? [[...lines.map(([left]) => left), ...lines.map(([, right]) => right).reverse()]] : (shape?.flat() ?? []);
}

/**
 * @param {Point[][]} rings
 * @param {Point} point
 */
export function holds(rings, [x, y]) {
  let inside = false;
  for (const ring of rings) {
    for (let k = 0, [ax, ay] = ring[ring.length - 1]; k < ring.length; [ax, ay] = ring[k++]) {
      const [bx, by] = ring[k];
      if (ay > y !== by > y && x < ax + ((y - ay) * (bx - ax)) / (by - ay)) inside = !inside;
    }
  }
  return inside;
}

/** @param {Point[]} ring */
const ringArea = (ring) => Math.abs(sidesOf(ring, true).reduce((sum, [a, b]) => sum + a[0] * b[1] - a[1] * b[0], 0)) / 2;

/** @param {Geometry} geometry */
export const areaOf = ({ shape }) => shape?.reduce((sum, [outer, ...holes]) => holes.reduce((left, hole) => left - ringArea(hole), sum + ringArea(outer)), 0) ?? 0;

/**
 * @param {Point[]} points
 * @returns {number[]} left, bottom, right and top
 */
export function boxOf(points) {
  const box = [Infinity, Infinity, -Infinity, -Infinity];
  for (const [x, y] of points) [box[0], box[1], box[2], box[3]] = [Math.min(box[0], x), Math.min(box[1], y), Math.max(box[2], x), Math.max(box[3], y)];
  return box;
}

/**
 * Returns a point within some rings: the middle of their widest stretch at half their height.
 * @param {Point[][]} rings
 * @returns {Point}
 */
export function pointWithin(rings) {
  const [left, bottom, , top] = boxOf(rings.flat());
  const y = (bottom + top) / 2 + 1e-6;
  const xs = rings.flatMap((ring) => sidesOf(ring, true)).filter(([a, b]) => a[1] > y !== b[1] > y)
    .map(([a, b]) => a[0] + ((y - a[1]) * (b[0] - a[0])) / (b[1] - a[1])).sort((a, b) => a - b);
  let [x, widest] = [left, 0];
  for (let k = 0; k + 1 < xs.length; k += 2) {
    if (xs[k + 1] - xs[k] > widest) [x, widest] = [(xs[k] + xs[k + 1]) / 2, xs[k + 1] - xs[k]];
  }
  return [x, y];
}

/**
 * Returns the sides of a ring, with those that run straight on as one.
 * @param {Point[]} ring
 * @returns {Point[][]}
 */
export function runsOf(ring) {
  const STRAIGHT = 0.003; // m
  const corners = ring.filter((point, k) => distance(point, ring[(k + 1) % ring.length]) > STRAIGHT);
  const turns = corners.filter((point, k) => distance(point, closest([corners.at(k - 1) ?? point, corners[(k + 1) % corners.length]], point)) > STRAIGHT);
  return sidesOf(turns.length > 2 ? turns : corners, true);
}

/**
 * @param {Geometry} geometry
 * @returns {Path2D}
 */
export function outlineOf(geometry) {
  const path = new Path2D();
  for (const points of [...ringsOf(geometry), geometry.line ?? []]) {
    points.forEach(([x, y], k) => (k === 0 ? path.moveTo(x, y) : path.lineTo(x, y)));
    if (points !== geometry.line && points.length > 0) path.closePath();
  }
  for (const [x, y] of geometry.at ?? []) {
    path.moveTo(x + 0.2, y);
    path.arc(x, y, 0.2, 0, 2 * Math.PI);
  }
  return path;
}
