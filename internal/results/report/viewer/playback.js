// Where everybody is at a time, and the field's contours then.

import { addContours } from "./contours.js";
import { sums } from "./unpack.js";

/** @import {Field, Run, Walker} from "./types.js" */

export const ALL_LEVELS = -1;
export const SMOKE = -1; // the goal of a field of smoke
const SPEED_WINDOW = 0.4; // s each way, which evens out the rounding to centimetres

export class Playback {
  /**
   * @param {Run} run
   * @param {Uint8Array} spans
   */
  constructor(run, spans) {
    this.run = run;
    this.spans = spans;
    this.people = run.people ?? [];
    /** x and y in turn, in centimetres. */
    this.tracks = this.people.map((person) => sums(spans, person.track, 2));
    /** @type {Int32Array[]} in centimetres, unpacked when first needed */
    this.heights = [];
    /** @type {Map<Field, Int32Array>} */
    this.snapshots = new Map();
  }

  /**
   * Returns the time to draw for one on the clock. Those who are still there when a run ends stay on show.
   * @param {number} time s
   */
  shownAt(time) {
    const { status, duration, interval } = this.run;
    const lastFrame = Math.floor(duration / interval + 1e-6) * interval;
    return time <= lastFrame || (status === "finished" && this.people.every(({ exit }) => exit >= 0)) ? time : lastFrame;
  }

  /**
   * Returns the names of the doors, exits, barriers and flights that are closed.
   * @param {number} time s
   * @returns {Set<string>}
   */
  closedAt(time) {
    const names = new Set();
    for (const { name, from, closed } of this.run.closures ?? []) {
      if (from > time) break;
      if (closed) names.add(name);
      else names.delete(name);
    }
    return names;
  }

  /** @param {number} level */
  smokeOn(level) {
    return this.run.fields?.find((field) => field.goal === SMOKE && field.level === level);
  }

  /**
   * Returns the height of the floor under somebody, if that was recorded, m.
   * @param {Walker} walker
   * @param {number} time s
   * @returns {number | undefined}
   */
  heightOf({ index, person }, time) {
    if (!person.heights) return undefined;
    const heights = (this.heights[index] ??= sums(this.spans, person.heights, 1));
    const frame = Math.min(Math.max(time / this.run.interval - person.first, 0), heights.length - 1);
    const k = Math.floor(frame);
    return (heights[k] + (frame - k) * (heights[Math.min(k + 1, heights.length - 1)] - heights[k])) / 100;
  }

  /**
   * @param {number} level or ALL_LEVELS
   * @param {number} time s
   * @returns {Walker[]}
   */
  walkers(level, time) {
    const { interval } = this.run;
    const reach = Math.max(1, Math.round(SPEED_WINDOW / interval));
    /** @type {Walker[]} */
    const walkers = [];
    this.people.forEach((person, index) => {
      const track = this.tracks[index];
      const last = track.length / 2 - 1;
      const frame = time / interval - person.first;
      if (frame < -1e-6 || frame > last + 1e-6) return;
      const stage = person.stages.findLast(({ from }) => from <= time + 1e-3) ?? person.stages[0];
      if (stage.level !== level && level !== ALL_LEVELS) return;
      const k = Math.floor(frame + 1e-6);
      const [next, before, after] = [Math.min(k + 1, last), Math.max(0, k - reach), Math.min(last, k + reach)];
      const way = Math.hypot(track[2 * after] - track[2 * before], track[2 * after + 1] - track[2 * before + 1]) / 100;
      walkers.push({
        index, person, goal: stage.goal, level: stage.level, facing: ((person.facings?.[k] ?? 0) * Math.PI) / 180,
        x: (track[2 * k] + (frame - k) * (track[2 * next] - track[2 * k])) / 100,
        y: (track[2 * k + 1] + (frame - k) * (track[2 * next + 1] - track[2 * k + 1])) / 100,
        speed: after > before ? way / ((after - before) * interval) : 0,
      });
    });
    return walkers;
  }

  /**
   * Adds somebody's track between two times to a path.
   * @param {CanvasPath} path
   * @param {Walker} walker
   * @param {number} from s
   * @param {number} to s
   */
  trail(path, walker, from, to) {
    const track = this.tracks[walker.index];
    const frameAt = (/** @type {number} */ time) => Math.floor(time / this.run.interval) - walker.person.first;
    path.moveTo(walker.x, walker.y);
    for (let k = Math.min(frameAt(to), track.length / 2 - 1); k >= Math.max(0, frameAt(from)); k--) {
      path.lineTo(track[2 * k] / 100, track[2 * k + 1] / 100);
    }
  }

  /**
   * Returns a field's values at a time, between its snapshots.
   * @param {Field} field
   * @param {number} time s
   * @returns {Float32Array}
   */
  fieldAt(field, time) {
    const nodes = field.columns * field.rows;
    const snapshots = this.snapshots.get(field) ?? sums(this.spans, field.values, nodes);
    this.snapshots.set(field, snapshots);
    const times = field.times ?? [];
    const k = Math.max(0, times.findLastIndex((at) => at <= time));
    const values = Float32Array.from(snapshots.subarray(k * nodes, (k + 1) * nodes));
    if (k + 1 >= times.length) return values;
    // A snapshot that changed nothing was not kept, so a long gap ends in a change no slower than the usual one.
    const span = Math.min(times[k + 1] - times[k], k > 0 ? times[k] - times[k - 1] : Infinity, k + 2 < times.length ? times[k + 2] - times[k + 1] : 1);
    const share = Math.max(0, 1 - (times[k + 1] - time) / span);
    values.forEach((value, node) => {
      const next = snapshots[(k + 1) * nodes + node];
      if (value > 0 && next > 0) values[node] += share * (next - value);
    });
    return values;
  }

  /**
   * Adds a field's lines of equal travel time to a path.
   * @param {CanvasPath} path
   * @param {Field} field
   * @param {number} time s
   * @param {number} metresApart
   */
  contours(path, field, time, metresApart) {
    addContours(path, field, this.fieldAt(field, time), metresApart);
  }
}
