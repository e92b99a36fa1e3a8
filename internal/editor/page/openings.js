// The tools that put doors and exits in walls, and stairs between floors.

import { add, remove, reshape } from "./changes.js";
import { along, distance, dot, geometryOf, leftOf, minus, outlineOf, towards } from "./geometry.js";
import { openingAt, snap, wallNear } from "./snap.js";
import { ACCENT } from "./view.js";

/** @import {Pen} from "../../results/report/viewer/drawing.js" */
/** @import {Editor} from "./editor.js" */
/** @import {Plan, Thing} from "./plan.js" */
/** @import {Change, Point, Pointer} from "./types.js" */

/**
 * Doors do not cut obstacles, so a loose wall is split round one.
 * @param {Plan} plan
 * @param {{ends: Point[], thing: Thing}} wall
 * @param {Point[]} line
 * @returns {Change[]}
 */
function cut(plan, { ends, thing }, line) {
  const points = thing.geometry.line;
  if (!points) return [];
  const [near, far] = line.toSorted((a, b) => distance(a, ends[0]) - distance(b, ends[0]));
  const after = points.indexOf(ends[0]) + 1;
  const [first, second] = [[...points.slice(0, after), near], [far, ...points.slice(after)]]
    .map((piece) => piece.filter((point, k) => k === 0 || distance(point, piece[k - 1]) > 1e-3)).filter((piece) => piece.length > 1);
  if (!first) return remove([thing]);
  const changes = reshape(plan, thing, geometryOf({ line: first }));
  return second ? [...changes, { ...add(plan, "obstacles", 0, geometryOf({ line: second }), { z: thing.keys.z }), path: thing.path.slice(0, -1) }] : changes;
}

export class Opening {
  /**
   * @param {Editor} editor
   * @param {string} section doors or exits
   */
  constructor(editor, section) {
    this.editor = editor;
    this.section = section;
    /** @type {{line: Point[], wall?: {ends: Point[], thing: Thing}} | undefined} */
    this.shown = undefined;
    /** @type {Point | undefined} where a drag began */
    this.start = undefined;
  }

  hint() {
    return "Click on a wall, or drag from one side of the opening to the other. Type a width and press Enter to change it.";
  }

  /** @param {Pointer} pointer */
  hover(pointer) {
    this.shown = openingAt(this.editor, pointer, this.editor.option(this.section));
  }

  /** @param {Pointer} pointer */
  click(pointer) {
    this.hover(pointer);
    if (!this.shown) this.editor.say("There is no wall here that is long enough.");
    this.drop();
  }

  /** @param {Pointer} from */
  grab(from) {
    this.start = snap(this.editor, from);
    return true;
  }

  /** @param {Pointer} pointer */
  drag(pointer) {
    const { editor, start } = this;
    if (!start) return;
    const end = snap(editor, pointer, { from: start });
    const [wall, other] = [start, end].map((at) => wallNear(editor, at, { reach: 1e-3 }));
    this.shown = { line: [start, end], wall: wall === other ? wall : undefined };
  }

  drop() {
    const { editor, shown } = this;
    this.cancel();
    if (!shown || distance(shown.line[0], shown.line[1]) < 0.1) return;
    editor.create((plan) => [
      ...(shown.wall && plan.things.includes(shown.wall.thing) ? cut(plan, shown.wall, shown.line) : []), add(plan, this.section, editor.z, geometryOf({ line: shown.line })),
    ]);
  }

  /** @param {number[]} lengths */
  enter([width]) {
    if (width > 0) this.editor.setOption(this.section, width);
  }

  cancel() {
    const wasDragging = this.start !== undefined;
    this.start = this.shown = undefined;
    return wasDragging;
  }

  measured() {
    return this.shown ? [geometryOf({ line: this.shown.line })] : [];
  }

  /** @param {Pen} pen */
  draw(pen) {
    for (const geometry of this.measured()) pen.stroke(outlineOf(geometry), { colour: ACCENT, width: 5, dash: [] });
  }
}

/** Draws a flight along its middle, from this floor to another. */
export class Flight {
  /** @param {Editor} editor */
  constructor(editor) {
    this.editor = editor;
    /** @type {Point | undefined} */
    this.start = undefined;
    /** @type {Point} */
    this.end = [0, 0];
  }

  hint() {
    const other = this.editor.option("to");
    if (!Number.isFinite(other)) return "Add another floor first.";
    const usual = (Math.abs(other - this.editor.z) * 0.28) / 0.17;
    return this.start ? `Click where it meets z = ${other} m, or type its length. Usual steps need about ${usual.toFixed(1)} m.` : "Click on the middle of the edge where it leaves this floor.";
  }

  /** @param {Pointer} pointer */
  hover(pointer) {
    this.end = snap(this.editor, pointer, { from: this.start, z: this.start ? this.editor.option("to") : this.editor.z });
  }

  /** @param {Pointer} pointer */
  click(pointer) {
    this.hover(pointer);
    if (this.start) this.drop();
    else if (Number.isFinite(this.editor.option("to"))) this.start = this.end;
  }

  /** @param {Pointer} from */
  grab(from) {
    if (this.start) return false;
    this.click(from);
    return this.start !== undefined;
  }

  /** @param {Pointer} pointer */
  drag(pointer) {
    this.hover(pointer);
  }

  /** @param {number[]} lengths */
  enter([length]) {
    if (!this.start || !(length > 0)) return;
    this.end = along(this.start, towards(this.start, this.end), length);
    this.drop();
  }

  /** An end lies along the wall that it is on, if that is about square to the flight. */
  measured() {
    const { editor, start, end } = this;
    if (!start || distance(start, end) < 0.2) return [];
    const [half, square] = [editor.option("stairs") / 2, leftOf(towards(start, end))];
    const across = [start, end].map((middle, k) => {
      const wall = wallNear(editor, middle, { z: k === 0 ? editor.z : editor.option("to"), reach: 1e-3, takes: ([a, b]) => Math.abs(dot(towards(a, b), square)) > 0.7 });
      const [a, b] = wall?.ends ?? [];
      const direction = wall ? (dot(minus(b, a), square) > 0 ? towards(a, b) : towards(b, a)) : square;
      return [along(middle, direction, -half), along(middle, direction, half)];
    });
    return [geometryOf({ across })];
  }

  drop() {
    const [{ editor }, [geometry]] = [this, this.measured()];
    this.cancel();
    if (geometry) editor.create((plan) => [add(plan, "stairs", editor.z, geometry, {}, [editor.z, editor.option("to")])]);
  }

  cancel() {
    const wasDrawing = this.start !== undefined;
    this.start = undefined;
    return wasDrawing;
  }

  /** @param {Pen} pen */
  draw(pen) {
    for (const geometry of this.measured()) pen.stroke(outlineOf(geometry), { colour: ACCENT, width: 2, dash: [] });
  }
}
