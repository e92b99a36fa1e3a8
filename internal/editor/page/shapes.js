// The tools that draw shapes and lines.

import { add, rename } from "./changes.js";
import { along, areaOf, distance, geometryOf, outlineOf, plus, rectangle, towards } from "./geometry.js";
import { snap } from "./snap.js";
import { ACCENT } from "./view.js";

/** @import {Pen} from "../../results/report/viewer/drawing.js" */
/** @import {Editor} from "./editor.js" */
/** @import {Point, Pointer} from "./types.js" */

const SHORTEST = 0.01; // m

/** Draws a polygon or a line corner by corner, or a rectangle or a straight line in one drag. */
export class Corners {
  /**
   * @param {Editor} editor
   * @param {string} section
   * @param {{isLine?: boolean, most?: number}} form
   */
  constructor(editor, section, { isLine = false, most = Infinity } = {}) {
    this.editor = editor;
    this.section = section;
    this.isLine = isLine;
    this.most = most;
    /** @type {Point[]} */
    this.corners = [];
    /** @type {Point} */
    this.next = [0, 0];
    this.dragging = false;
  }

  hint() {
    if (this.corners.length === 0) return this.isLine ? "Drag a line, or click on its first point." : "Drag a rectangle, or click on the first corner.";
    const typed = this.corners.length === 1 && !this.isLine ? "a length, or a size such as 9 x 7.6," : "a length";
    return `Click on the next corner, or type ${typed} and press Enter. Double-click or Enter ends it; Esc drops it.`;
  }

  /** @param {Pointer} pointer */
  hover(pointer) {
    this.next = snap(this.editor, pointer, { from: this.dragging && !this.isLine ? undefined : this.corners.at(-1) });
    const [first] = this.corners;
    if (!this.isLine && this.corners.length > 2 && distance(first, pointer.at) * this.editor.scale < 9) this.next = first;
  }

  /** @param {Point} corner */
  #addCorner(corner) {
    const [[first], last] = [this.corners, this.corners.at(-1)];
    const closes = !this.isLine && this.corners.length > 2 && distance(first, corner) < SHORTEST;
    if (!closes && (!last || distance(last, corner) > SHORTEST)) this.corners.push(corner);
    if (closes || this.corners.length === this.most) this.#finish(this.corners);
  }

  /** @param {Pointer} pointer */
  click(pointer) {
    this.hover(pointer);
    this.#addCorner(this.next);
  }

  doubleClick() {
    this.#finish(this.corners);
  }

  /** @param {Pointer} from */
  grab(from) {
    this.dragging = this.corners.length === 0;
    if (this.dragging) this.corners = [snap(this.editor, from)];
    return this.dragging;
  }

  /** @param {Pointer} pointer */
  drag(pointer) {
    this.hover(pointer);
  }

  drop() {
    if (this.dragging) this.#finish(this.#shown());
  }

  /** @param {number[]} lengths */
  enter([first, second]) {
    const last = this.corners.at(-1);
    if (!last) return;
    const side = (/** @type {number} */ axis) => (this.next[axis] < last[axis] - SHORTEST ? -1 : 1); // to which the pointer is
    if (first === undefined) this.#finish(this.corners);
    else if (second === undefined) this.#addCorner(along(last, towards(last, this.next), first));
    else if (this.isLine || this.corners.length > 1) this.#addCorner(plus(last, [first, second]));
    else this.#finish(rectangle(last, plus(last, [side(0) * first, side(1) * second])));
  }

  /** Returns the keys that a new one gets. */
  keys() {
    return {};
  }

  /** @param {Point[]} points */
  #finish(points) {
    const { editor } = this;
    const geometry = geometryOf(this.isLine ? { line: points } : { shape: [[points]] });
    this.cancel();
    if (this.isLine ? points.length > 1 && distance(points[0], points[1]) > SHORTEST : areaOf(geometry) > SHORTEST ** 2) {
      editor.create((plan) => [add(plan, this.section, editor.z, geometry, this.keys())]);
    }
  }

  cancel() {
    const wasDrawing = this.corners.length > 0;
    [this.corners, this.dragging] = [[], false];
    return wasDrawing;
  }

  #shown() {
    return this.dragging && !this.isLine ? rectangle(this.corners[0], this.next) : [...this.corners, this.next];
  }

  measured() {
    return this.corners.length === 0 ? [] : [geometryOf(this.dragging && !this.isLine ? { shape: [[this.#shown()]] } : { line: this.#shown() })];
  }

  /** @param {Pen} pen */
  draw(pen) {
    for (const geometry of this.measured()) pen.stroke(outlineOf(geometry), { colour: ACCENT, width: 2, dash: [] });
  }
}

/** Fills a room with a click, or a rectangle with a drag. */
export class People extends Corners {
  hint() {
    return `Click in a room to ${this.section === "crowds" ? "fill it" : "have people arrive in it"}, or drag a rectangle.`;
  }

  keys() {
    const count = Math.max(1, Math.round(this.editor.option("people")));
    return this.section === "crowds" ? { count } : { rate: "30/min", count };
  }

  /** @param {Pointer} pointer */
  click({ at }) {
    const { editor } = this;
    editor.create((plan) => {
      const room = plan.pick(editor.z, at, editor.scale).find(({ section }) => section === "rooms");
      if (!room) return [];
      const name = room.source.name || plan.freeName("room");
      const group = add(plan, this.section, 0, geometryOf({}), { in: name + room.placeAt(editor.z)?.suffix, ...this.keys() });
      return room.source.name ? [group] : [...rename(plan, room, name), group];
    });
  }
}
