// Draws the parts of a plan on a canvas, for the report and the editor.

/** @import {Camera} from "./camera.js" */
/** @import {Mark} from "./types.js" */

export const INK = "#1d2328";
export const FLOOR = "#f4f2ed";
export const CLOSED = "#b2182b";
export const CONTOUR = "#a9b9c6";

/** @typedef {{colour: string, width: number, dash: number[]}} Stroke widths and dashes in px */

/** @type {Record<string, Stroke>} */
export const MARKS = {
  exit: { colour: "#009e73", width: 4, dash: [] },
  door: { colour: "#59636c", width: 1, dash: [4, 3] },
  doorway: { colour: "#a9b0b6", width: 1, dash: [1, 3] },
  area: { colour: "#59636c", width: 1, dash: [6, 4] },
  stair: { colour: "#8b949c", width: 0.7, dash: [] },
  lift: { colour: "#0072b2", width: 4, dash: [] },
  barrier: { colour: "#d55e00", width: 1, dash: [2, 4] },
  line: { colour: "#7b52ab", width: 1, dash: [6, 4] },
};

/**
 * Joins points into figures of so many corners.
 * @param {number[]} points x and y in turn
 * @param {number} corners
 */
export function pathOf(points, corners) {
  const path = new Path2D();
  for (let i = 0; i < points.length; i += 2) {
    if (i % (2 * corners) === 0) path.moveTo(points[i], points[i + 1]);
    else path.lineTo(points[i], points[i + 1]);
  }
  return path;
}

/** @param {HTMLCanvasElement} canvas */
export function contextOf(canvas) {
  const context = canvas.getContext("2d");
  if (!context) throw new Error("this browser cannot draw on a canvas");
  return context;
}

/**
 * Gives a canvas a pixel for each of the screen's.
 * @param {HTMLCanvasElement} canvas
 */
export function sharpen(canvas) {
  const [width, height] = [Math.round(canvas.clientWidth * devicePixelRatio), Math.round(canvas.clientHeight * devicePixelRatio)];
  if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
}

/** One drawing of a canvas: first in metres, and after `overlay` in pixels. */
export class Pen {
  /**
   * Clears the canvas.
   * @param {HTMLCanvasElement} canvas
   * @param {Camera} camera
   */
  constructor(canvas, camera) {
    this.canvas = canvas;
    this.camera = camera;
    this.context = contextOf(canvas);
    this.scale = camera.scale(canvas);
    /** @type {number[][]} the boxes of the names so far */
    this.written = [];
    sharpen(canvas);
    this.context.reset();
    const [left, bottom] = camera.toScreen(canvas, 0, 0).map((pixels) => pixels * devicePixelRatio);
    const metre = this.scale * devicePixelRatio;
    if (camera.turned) this.context.setTransform(0, metre, metre, 0, left, bottom);
    else this.context.setTransform(metre, 0, 0, -metre, left, bottom);
  }

  /**
   * @param {Path2D} path
   * @param {Stroke} stroke
   */
  stroke(path, { colour, width, dash }) {
    this.context.setLineDash(dash.map((length) => length / this.scale));
    Object.assign(this.context, { strokeStyle: colour, lineWidth: width / this.scale }).stroke(path);
    this.context.setLineDash([]);
  }

  /**
   * @param {Path2D} path
   * @param {string} colour
   */
  fill(path, colour) {
    Object.assign(this.context, { fillStyle: colour }).fill(path);
  }

  /**
   * Draws walls, and then doors, exits, stairs and the like.
   * @param {Path2D} walls
   * @param {Mark[]} marks
   * @param {(mark: Mark) => boolean} isClosed
   */
  fixtures(walls, marks, isClosed) {
    this.stroke(walls, { colour: INK, width: 1.5, dash: [] });
    for (const mark of marks) {
      const closed = { colour: CLOSED, width: mark.kind === "stair" ? 1.2 : 4, dash: [] };
      this.stroke(pathOf(mark.lines, 2), isClosed(mark) ? closed : (MARKS[mark.kind] ?? MARKS.line));
    }
  }

  /**
   * Draws somebody on foot.
   * @param {number} x m
   * @param {number} y m
   * @param {number} radius m
   * @param {string} colour
   */
  body(x, y, radius, colour) {
    const { context } = this;
    const shown = Math.max(radius, 1.2 / this.scale);
    context.fillStyle = colour;
    if (shown * this.scale < 1.6) { // too small to look round, and a square is much quicker
      context.fillRect(x - shown, y - shown, 2 * shown, 2 * shown);
      return;
    }
    context.beginPath();
    context.arc(x, y, shown, 0, 2 * Math.PI);
    context.fill();
  }

  overlay() {
    this.context.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
    Object.assign(this.context, { font: "11px system-ui, sans-serif", textAlign: "center", strokeStyle: "#fff", lineWidth: 3, lineJoin: "round" });
  }

  /**
   * Writes a name above a pixel, unless it would cover another.
   * @param {string} name
   * @param {[number, number]} at px
   * @param {string} colour
   */
  name(name, [x, y], colour = INK) {
    const { context, canvas } = this;
    if (x < 0 || x > canvas.clientWidth || y < 0 || y > canvas.clientHeight + 20) return;
    const half = context.measureText(name).width / 2 + 2;
    const across = Math.min(Math.max(x, half), canvas.clientWidth - half);
    if (this.written.some(([left, right, line]) => left < across + half && across - half < right && Math.abs(line - y) < 11)) return;
    this.written.push([across - half, across + half, y]);
    context.fillStyle = colour;
    context.strokeText(name, across, y - 6);
    context.fillText(name, across, y - 6);
  }

  /**
   * Writes a name over some lines.
   * @param {string} name
   * @param {number[]} lines x and y in turn, m
   * @param {string} colour
   */
  nameOver(name, lines, colour = INK) {
    let [left, right, top] = [Infinity, -Infinity, Infinity];
    for (let i = 0; i < lines.length; i += 2) {
      const [x, y] = this.camera.toScreen(this.canvas, lines[i], lines[i + 1]);
      [left, right, top] = [Math.min(left, x), Math.max(right, x), Math.min(top, y)];
    }
    this.name(name, [(left + right) / 2, top], colour);
  }

  scaleBar() {
    const { context, canvas, scale } = this;
    const power = 10 ** Math.floor(Math.log10(100 / scale));
    const metres = power * ([5, 2].find((multiple) => multiple * power * scale <= 100) ?? 1);
    const [text, y] = [`${Number(metres.toPrecision(3))} m${this.camera.turned ? "; turned, so that y points right" : ""}`, canvas.clientHeight - 9];
    Object.assign(context, { textAlign: "left", fillStyle: INK });
    context.strokeText(text, 16 + metres * scale, y + 3);
    context.fillText(text, 16 + metres * scale, y + 3);
    context.fillRect(10, y - 2, metres * scale, 2);
  }
}
