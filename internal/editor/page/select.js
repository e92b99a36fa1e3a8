// The tool that chooses things, and moves and reshapes them.

import { along, between, closest, distance, dot, edgesOf, geometryOf, leftOf, mapped, minus, outlineOf, plus, rectangle, towards } from "./geometry.js";
import { openingAt, snap } from "./snap.js";
import { ACCENT } from "./view.js";

/** @import {Pen} from "../../results/report/viewer/drawing.js" */
/** @import {Editor} from "./editor.js" */
/** @import {Thing} from "./plan.js" */
/** @import {Geometry, Point, Pointer} from "./types.js" */

const HANDLE = 8; // px within which one is taken
const MOST_HANDLES = 300; // beyond which only those near the pointer show

/** @typedef {{at: Point, moves: Point[]}} Handle a corner, or the middle of a side */

export class Select {
  /** @param {Editor} editor */
  constructor(editor) {
    this.editor = editor;
    /** @type {Point} */
    this.pointer = [0, 0];
    /** @type {((pointer: Pointer) => void) | undefined} */
    this.onDrag = undefined;
    /** @type {Point[] | undefined} */
    this.marquee = undefined;
  }

  hint() {
    const [first, second] = this.editor.selected;
    if (!first) return "Click to choose, or Shift-drag round several things. Drag to pan, and scroll to zoom.";
    if (first.isFixed && !second) return first.host ? "It fills its room." : "Its shape is not in this file, so it cannot be moved here.";
    return "Drag it or its handles; Alt turns snapping off. Double-click on a side to add a corner, or on a corner to remove it. Click again for what lies beneath.";
  }

  /** @returns {Handle[]} */
  handles() {
    const { selected, scale, previews } = this.editor;
    if (selected.length !== 1 || selected[0].isFixed || previews.size > 0) return [];
    const [thing] = selected;
    if (thing.source.form === "circle") return [{ at: thing.points[0], moves: [thing.points[0]] }];
    const sides = thing.isOpening ? [] : edgesOf(thing.geometry).filter(([a, b]) => distance(a, b) * scale > 4 * HANDLE);
    const all = [...thing.points.map((at) => ({ at, moves: [at] })), ...sides.map((moves) => ({ at: between(moves[0], moves[1]), moves }))];
    return all.length > MOST_HANDLES ? all.filter(({ at }) => distance(at, this.pointer) * scale < 60) : all;
  }

  /**
   * On a short door the handles leave its middle free, by which it is moved.
   * @param {Point} at
   */
  #handleAt(at) {
    const [{ scale, selected }, handles] = [this.editor, this.handles()];
    const reach = Math.min(HANDLE / scale, selected[0]?.isOpening && handles.length === 2 ? distance(handles[0].at, handles[1].at) / 4 : Infinity);
    return handles.filter((handle) => distance(handle.at, at) < reach).sort((a, b) => distance(a.at, at) - distance(b.at, at))[0];
  }

  /** @param {Pointer} pointer */
  hover({ at }) {
    const { editor } = this;
    this.pointer = at;
    const found = editor.plan.pick(editor.z, at, editor.scale);
    editor.canvas.style.cursor = this.#handleAt(at) ? "crosshair" : this.#grabbed(found) ? "move" : "";
  }

  /** @param {Pointer} pointer */
  click({ at, shift }) {
    const { editor } = this;
    const found = editor.plan.pick(editor.z, at, editor.scale);
    if (shift && found[0]) {
      editor.select(editor.selected.includes(found[0]) ? editor.selected.filter((thing) => thing !== found[0]) : [...editor.selected, found[0]]);
    } else if (!shift && !this.#handleAt(at) && !this.#sideAt(at)) {
      const next = editor.selected.length === 1 ? (found.indexOf(editor.selected[0]) + 1) % found.length : 0;
      editor.select(found.slice(next, next + 1));
    }
  }

  /**
   * Returns the side of the one chosen thing at a point, if a corner can be put there.
   * @param {Point} at
   */
  #sideAt(at) {
    const { selected, plan, z, scale } = this.editor;
    const [thing] = selected;
    const takesCorners = selected.length === 1 && (["points", "wkt"].includes(thing.source.form) || ["obstacles", "barriers"].includes(thing.section));
    if (!takesCorners || thing.source.form === "circle" || thing.isFixed || plan.pick(z, at, scale)[0]?.isOpening) return undefined;
    return edgesOf(thing.geometry).find((edge) => distance(closest(edge, at), at) * scale < HANDLE / 2);
  }

  /** @param {Pointer} pointer */
  doubleClick(pointer) {
    const { editor } = this;
    const [[thing], side, handle] = [editor.selected, this.#sideAt(pointer.at), this.#handleAt(pointer.at)];
    if (!side) return;
    /** @type {(points: Point[], fewest: number) => Point[]} */
    const changed = (points, fewest) => {
      if (handle?.moves.length === 1) return points.length > fewest ? points.filter((point) => point !== handle.at) : points;
      return points.flatMap((point) => (point === side[0] ? [point, closest(side, snap(editor, pointer))] : [point]));
    };
    const { shape, line } = thing.geometry;
    editor.reshape(new Map([[thing, geometryOf({ shape: shape?.map((rings) => rings.map((ring) => changed(ring, 3))) ?? null, line: line && changed(line, 2) })]]));
  }

  /**
   * A room or area moves only once it is chosen, so that a drag on it can pan.
   * @param {Thing[]} found
   */
  #grabbed(found) {
    const thing = found[0]?.rings.length === 0 && !found[0].isFixed ? found[0] : found.find((one) => this.editor.selected.includes(one));
    return thing && (thing.isFixed ? undefined : thing);
  }

  /** @param {Pointer} from */
  grab(from) {
    const { editor } = this;
    const [handle, thing] = [this.#handleAt(from.at), this.#grabbed(editor.plan.pick(editor.z, from.at, editor.scale))];
    this.onDrag = undefined;
    if (from.shift) {
      this.onDrag = ({ at }) => void (this.marquee = rectangle(from.at, at));
    } else if (handle) {
      const [reshaped] = editor.selected;
      this.onDrag = (pointer) => editor.previews.set(reshaped, this.#pulled(reshaped, handle, pointer));
    } else if (thing) {
      if (!editor.selected.includes(thing)) editor.select([thing]);
      this.onDrag = (pointer) => this.#move(thing, from.at, pointer);
    }
    return this.onDrag !== undefined;
  }

  /**
   * @param {Thing} thing
   * @param {Handle} handle
   * @param {Pointer} pointer
   * @returns {Geometry}
   */
  #pulled(thing, { at, moves }, pointer) {
    const other = thing.points.length === 2 ? thing.points.find((point) => point !== at) : undefined;
    const to = snap(this.editor, pointer, { without: [thing], from: other ?? at });
    if (thing.source.form === "circle") {
      const centre = between(thing.points[0], thing.points[thing.points.length / 2]);
      return mapped(thing.geometry, (point) => along(centre, towards(centre, point), Math.max(0.05, distance(centre, to))));
    }
    const outwards = leftOf(towards(moves[0], moves[moves.length - 1]));
    const shift = moves.length === 1 ? minus(to, at) : along([0, 0], outwards, dot(minus(to, at), outwards));
    return mapped(thing.geometry, (point) => (moves.includes(point) ? plus(point, shift) : point));
  }

  /**
   * Moves all that is chosen. The corner nearest to where it was taken snaps, and a lone door keeps to the walls.
   * @param {Thing} taken
   * @param {Point} from
   * @param {Pointer} pointer
   */
  #move(taken, from, pointer) {
    const { editor } = this;
    const moving = editor.selected.filter(({ isFixed }) => !isFixed);
    const moved = (/** @type {Point} */ point) => ({ ...pointer, at: plus(point, minus(pointer.at, from)) });
    if (moving.length === 1 && taken.isOpening && !pointer.free) {
      const [a, b] = taken.points;
      const line = openingAt(editor, moved(between(a, b)), distance(a, b))?.line;
      if (line) {
        editor.previews.set(taken, geometryOf({ line: dot(minus(line[1], line[0]), minus(b, a)) < 0 ? line.toReversed() : line }));
        return;
      }
    }
    const corner = taken.points.reduce((a, b) => (distance(a, from) < distance(b, from) ? a : b));
    const shift = minus(snap(editor, moved(corner), { without: moving, from: corner }), corner);
    for (const thing of moving) editor.previews.set(thing, mapped(thing.geometry, (point) => plus(point, shift)));
  }

  /** @param {Pointer} pointer */
  drag(pointer) {
    this.onDrag?.(pointer);
  }

  drop() {
    const { editor, marquee } = this;
    if (marquee) {
      const [[left, bottom], , [right, top]] = marquee;
      const isWithin = (/** @type {Thing} */ { box }) => box[0] >= left && box[1] >= bottom && box[2] <= right && box[3] <= top && box[0] <= box[2];
      editor.select(editor.plan.on(editor.z).filter((thing) => isWithin(thing.host ?? thing)));
    } else if (this.onDrag) {
      editor.reshape(editor.previews);
    }
    this.onDrag = this.marquee = editor.snapped = undefined;
  }

  cancel() {
    const wasDragging = this.onDrag !== undefined;
    this.onDrag = this.marquee = undefined;
    this.editor.previews.clear();
    return wasDragging;
  }

  measured() {
    const { selected, previews } = this.editor;
    return selected.length === 1 ? [previews.get(selected[0]) ?? selected[0].geometry] : [];
  }

  /** @param {Pen} pen */
  draw(pen) {
    if (this.marquee) pen.stroke(outlineOf(geometryOf({ shape: [[this.marquee]] })), { colour: ACCENT, width: 1, dash: [4, 3] });
    const path = new Path2D();
    for (const { at: [x, y], moves } of this.handles()) {
      const half = (moves.length === 1 ? 3.5 : 2.5) / pen.scale;
      path.rect(x - half, y - half, 2 * half, 2 * half);
    }
    pen.fill(path, "#fff");
    pen.stroke(path, { colour: ACCENT, width: 1.5, dash: [] });
  }
}
