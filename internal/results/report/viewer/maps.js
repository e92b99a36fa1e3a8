// The occupant contours of the Pathfinder Technical Reference. Package maps computes the same for the pictures.

import { bytesOf } from "./unpack.js";

/** @import {Playback} from "./playback.js" */
/** @import {MapKind, Plan, Walker} from "./types.js" */

const BUCKET = 2; // m; the side of the squares by which walls are found
const WIDEST_BODY = 0.6; // m
const KEPT_FRAMES = 64; // covers the longest trailing window

/**
 * Returns a map's limits: its own, or seven round ones that reach the largest value.
 * @param {MapKind} kind
 * @param {number} largest
 * @returns {number[]}
 */
export function stepsOf(kind, largest) {
  const rough = Math.max(largest, 1) / 7;
  const power = 10 ** Math.floor(Math.log10(rough));
  return kind.limits ?? Array.from({ length: 7 }, (_, i) => i * Math.ceil(rough / power) * power);
}

/**
 * Reports whether the line from (x, y) by (dx, dy) crosses a wall.
 * @param {number[]} wall
 * @param {number} x
 * @param {number} y
 * @param {number} dx
 * @param {number} dy
 */
function crosses([ax, ay, bx, by], x, y, dx, dy) {
  const from = (bx - ax) * (y - ay) - (by - ay) * (x - ax);
  const to = from + (bx - ax) * dy - (by - ay) * dx;
  return from > 0 !== to > 0 && (dx * (ay - y) - dy * (ax - x)) * (dx * (by - y) - dy * (bx - x)) <= 0;
}

/** Computes the maps of one level of one run. */
export class Painter {
  /**
   * @param {Plan} plan
   * @param {Playback} playback
   * @param {number} level
   */
  constructor(plan, playback, level) {
    this.plan = plan;
    this.playback = playback;
    this.level = level;
    this.shares = bytesOf(plan.levels[level].shares);
    this.step = Math.max(1, playback.run.interval); // s between the frames of a mean or maximum
    /** @type {Map<string, Float32Array>} */
    this.frames = new Map();
    this.gathered = { key: "", last: -1, values: new Float32Array(0) };
    /** @type {Map<string, number[][]>} */
    this.buckets = new Map();
    const walls = plan.levels[level].walls ?? [];
    for (let i = 0; i < walls.length; i += 4) this.#file(walls.slice(i, i + 4), plan.densityRadius + WIDEST_BODY);
  }

  /**
   * @param {number[]} wall
   * @param {number} reach m
   */
  #file(wall, reach) {
    const [ax, ay, bx, by] = wall;
    const length = Math.hypot(bx - ax, by - ay);
    for (let i = Math.floor((Math.min(ax, bx) - reach) / BUCKET); i * BUCKET <= Math.max(ax, bx) + reach; i++) {
      for (let j = Math.floor((Math.min(ay, by) - reach) / BUCKET); j * BUCKET <= Math.max(ay, by) + reach; j++) {
        if (Math.abs((bx - ax) * ((j + 0.5) * BUCKET - ay) - (by - ay) * ((i + 0.5) * BUCKET - ax)) > (reach + BUCKET) * length) continue;
        const bucket = this.buckets.get(`${i} ${j}`) ?? [];
        bucket.push(wall);
        this.buckets.set(`${i} ${j}`, bucket);
      }
    }
  }

  /**
   * Visits the vertices on the floor that are within reach and in sight of somebody.
   * @param {Walker} walker
   * @param {number} reach m
   * @param {(vertex: number, distance: number) => void} visit
   */
  #around({ x, y }, reach, visit) {
    const { cell, columns, rows } = this.plan;
    const walls = this.buckets.get(`${Math.floor(x / BUCKET)} ${Math.floor(y / BUCKET)}`) ?? [];
    for (let row = Math.max(0, Math.floor((y - reach) / cell)); row < rows && row * cell <= y + reach; row++) {
      for (let column = Math.max(0, Math.floor((x - reach) / cell)); column < columns && column * cell <= x + reach; column++) {
        const dx = (column + 0.5) * cell - x;
        const dy = (row + 0.5) * cell - y;
        const distance = Math.sqrt(dx * dx + dy * dy);
        let seen = distance < reach && this.shares[row * columns + column] > 0;
        for (let i = 0; seen && i < walls.length; i++) seen = !crosses(walls[i], x, y, dx, dy);
        if (seen) visit(row * columns + column, distance);
      }
    }
  }

  /**
   * Returns a quantity at each vertex of the plan, at one time.
   * @param {string} quantity
   * @param {number} time s
   * @returns {Float32Array}
   */
  at(quantity, time) {
    const values = new Float32Array(this.shares.length);
    const { densityRadius: radius, influenceRadius: influence } = this.plan;
    for (const walker of this.playback.walkers(this.level, time)) {
      const { radius: body, speed, ended } = walker.person;
      if (quantity === "density") {
        this.#around(walker, radius + body, (vertex, distance) => {
          values[vertex] += Math.min(1, 1 - (distance - radius + body) / (2 * body)) / ((Math.PI * radius * radius * this.shares[vertex]) / 255);
        });
        continue;
      }
      const peak = { speed: walker.speed, normalised: walker.speed / speed, exit: Math.max(0, ended - time) }[quantity] ?? 1;
      this.#around(walker, influence, (vertex, distance) => {
        values[vertex] = Math.max(values[vertex], peak * (1 - distance / influence));
      });
    }
    return values;
  }

  /**
   * @param {string} quantity
   * @param {number} index
   */
  #frame(quantity, index) {
    const key = `${quantity} ${index}`;
    const values = this.frames.get(key) ?? this.at(quantity, index * this.step);
    this.frames.set(key, values);
    for (const old of this.frames.keys()) {
      if (this.frames.size <= KEPT_FRAMES) break;
      this.frames.delete(old);
    }
    return values;
  }

  /**
   * Returns the mean, maximum or integral of a quantity over the time up to a moment.
   * @param {string} quantity
   * @param {string} filter now, mean, max or integral
   * @param {number} window s
   * @param {number} time s
   * @returns {Float32Array}
   */
  over(quantity, filter, window, time) {
    if (filter === "now") return this.at(quantity, time);
    const last = Math.floor(Math.min(time, this.playback.run.duration) / this.step);
    const first = Math.max(0, last - Math.floor(window / this.step));
    const key = `${quantity} ${filter} ${first}`;
    if (this.gathered.key !== key || this.gathered.last > last) this.gathered = { key, last: first - 1, values: new Float32Array(this.shares.length) };
    const { values } = this.gathered;
    while (this.gathered.last < last) {
      const frame = this.#frame(quantity, ++this.gathered.last);
      for (let i = 0; i < values.length; i++) values[i] = filter === "max" ? Math.max(values[i], frame[i]) : values[i] + frame[i];
    }
    const scale = { mean: 1 / (last - first + 1), integral: this.step }[filter] ?? 1;
    return values.map((value) => value * scale);
  }
}
