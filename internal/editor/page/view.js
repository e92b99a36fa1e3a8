// Draws the floor that is being edited.

import { Camera } from "../../results/report/viewer/camera.js";
import { addContours, contourStep } from "../../results/report/viewer/contours.js";
import { CLOSED, CONTOUR, FLOOR, INK, MARKS, pathOf, Pen } from "../../results/report/viewer/drawing.js";
import { aligned, along, between, distance, edgesOf, minus, outlineOf } from "./geometry.js";
import { singular } from "./plan.js";

/** @import {Stroke} from "../../results/report/viewer/drawing.js" */
/** @import {Editor} from "./editor.js" */
/** @import {Thing} from "./plan.js" */
/** @import {Checked, Geometry, Point} from "./types.js" */

export const ACCENT = "#0072b2";
const LETTER = 5.5; // px, about
const [FAULT, DOUBT] = ["#d7191c", "#e69f00"];

/** @type {(colour: string, width?: number, dash?: number[]) => Stroke} */
const line = (colour, width = 1, dash = []) => ({ colour, width, dash });

/** @type {Record<string, {stroke: Stroke, fill?: string}>} in the order in which they are drawn */
const LOOKS = {
  hazards: { stroke: line("#59636c", 1, [2, 3]), fill: "#00000018" },
  areas: { stroke: MARKS.area, fill: "#59636c10" },
  seating: { stroke: line("#8c6d31", 1, [6, 4]), fill: "#8c6d3114" },
  crowds: { stroke: line(ACCENT, 1, [3, 3]), fill: "#0072b222" },
  sources: { stroke: line("#cc79a7", 1, [3, 3]), fill: "#cc79a733" },
  obstacles: { stroke: line(INK, 1.5), fill: "#b8bec4" },
  stairs: { stroke: line("#59636c"), fill: "#dfe3e7cc" },
  barriers: { stroke: line("#d55e00", 2, [4, 2]) },
  lines: { stroke: MARKS.line },
  gates: { stroke: line("#8c6d31", 2, [6, 3]) },
  counters: { stroke: line("#8c6d31", 2, [6, 3]) },
  trains: { stroke: line("#009e73", 3, [8, 4]) },
  lifts: { stroke: MARKS.lift },
  doors: { stroke: line("#56b4e9", 4) },
  exits: { stroke: MARKS.exit, fill: "#009e7333" },
};
const ORDER = Object.keys(LOOKS);

/** A camera with no edge, since the plan may grow. */
export class FreeCamera extends Camera {
  /**
   * @param {number} x m
   * @param {number} y m
   */
  moveTo(x, y) {
    [this.x, this.y] = [x, y];
  }

  /** @param {number} zoom */
  allowedZoom(zoom) {
    return Math.min(Math.max(zoom, 1e-3), 2 * Math.max(...this.size));
  }

  /** @param {number[]} box left, bottom, right and top, m */
  show([left, bottom, right, top]) {
    const least = 12; // m
    Object.assign(this, { size: [Math.max(least, 1.08 * (right - left)), Math.max(least / 2, 1.08 * (top - bottom))], zoom: 1, x: (left + right) / 2, y: (bottom + top) / 2 });
  }
}

/**
 * A floor as the program has understood it.
 * @typedef {{version: number, z: number, shift: Point, walls: Path2D | undefined, contours: Path2D, cutOff: Path2D, step: number}} Understood
 */

/**
 * @param {Checked} checked
 * @param {Point} origin of the page
 * @returns {Understood}
 */
export function understood({ version, z, walls, field, origin: own }, origin) {
  const [contours, cutOff] = [new Path2D(), new Path2D()];
  let step = 0;
  if (field) {
    const { columns, spacing, values } = field;
    step = contourStep([columns * spacing, (values.length / columns) * spacing]);
    addContours(contours, field, values, step);
    for (let node = 0, run = 0; node <= values.length; node++) {
      if (run > 0 && (values[node] !== -1 || node % columns === 0)) {
        cutOff.rect((((node - run) % columns) - 0.5) * spacing, (Math.floor((node - run) / columns) - 0.5) * spacing, run * spacing, spacing);
        run = 0;
      }
      if (values[node] === -1) run++;
    }
  }
  return { version, z, shift: minus(own, origin), walls: walls ? pathOf(walls, 2) : undefined, contours, cutOff, step };
}

/** @param {Pen} pen */
function drawGrid(pen) {
  const { camera, canvas, scale } = pen;
  const [[left, top], [right, bottom]] = [camera.toPlan(canvas, 0, 0), camera.toPlan(canvas, canvas.clientWidth, canvas.clientHeight)];
  const finest = 10 ** Math.ceil(Math.log10(12 / scale));
  for (const [step, colour] of /** @type {[number, string][]} */ ([[finest, "#0000000a"], [10 * finest, "#00000016"]])) {
    const path = new Path2D();
    for (let x = Math.ceil(left / step) * step; x < right; x += step) path.addPath(pathOf([x, bottom, x, top], 2));
    for (let y = Math.ceil(bottom / step) * step; y < top; y += step) path.addPath(pathOf([left, y, right, y], 2));
    pen.stroke(path, line(colour));
  }
}

/**
 * @param {Pen} pen
 * @param {Path2D} path
 * @param {string} colour
 */
const fillWithHoles = ({ context }, path, colour) => Object.assign(context, { fillStyle: colour }).fill(path, "evenodd");

/**
 * @param {Pen} pen
 * @param {Point[][]} across
 */
function drawTreads(pen, across) {
  const TREAD = 0.28; // m
  const lines = aligned(across);
  const points = lines.slice(1).flatMap(([c, d], k) => {
    const [a, b] = lines[k];
    const count = Math.min(200, Math.max(1, Math.round(distance(between(a, b), between(c, d)) / TREAD)));
    return Array.from({ length: count }, (_, n) => [...along(a, minus(c, a), n / count), ...along(b, minus(d, b), n / count)]).flat();
  });
  pen.stroke(pathOf(points, 2), MARKS.stair);
}

/**
 * @param {Pen} pen
 * @param {Understood} floor
 * @param {() => void} draw in the floor's own coordinates
 */
function within({ context }, floor, draw) {
  context.save();
  context.translate(...floor.shift);
  draw();
  context.restore();
}

/**
 * @param {Editor} editor
 * @param {Pen} pen
 */
function drawFloor(editor, pen) {
  const { previews, plan, z } = editor;
  const outline = (/** @type {Thing} */ thing) => (previews.has(thing) ? outlineOf(previews.get(thing) ?? thing.geometry) : thing.outline);
  const rooms = plan.on(z).filter(({ section }) => section === "rooms").map(outline);
  const floor = editor.understood?.z === z ? editor.understood : undefined;
  const isCurrent = floor?.version === editor.state.version && previews.size === 0;
  for (const path of rooms) fillWithHoles(pen, path, FLOOR);
  editor.tracing.drawPicture(pen);
  drawGrid(pen);
  for (const thing of editor.faint()) pen.stroke(thing.outline, line("#c4cbd1", 1, [5, 3]));
  if (floor && editor.showsField) {
    pen.context.globalAlpha = isCurrent ? 1 : 0.35;
    within(pen, floor, () => {
      pen.fill(floor.cutOff, "#f6ac5c88");
      pen.stroke(floor.contours, line(CONTOUR));
    });
    pen.context.globalAlpha = 1;
  }
  const walls = isCurrent ? floor.walls : undefined;
  for (const path of rooms) pen.stroke(path, walls ? line("#c4cbd1") : line(INK, 1.5));
  if (floor && walls) within(pen, floor, () => pen.stroke(walls, line(INK, 1.5)));
  for (const thing of plan.on(z).filter(({ section }) => section !== "rooms").sort((a, b) => ORDER.indexOf(a.section) - ORDER.indexOf(b.section))) {
    const [{ stroke, fill }, path, { shape, across, at }] = [LOOKS[thing.section] ?? LOOKS.lines, outline(thing), previews.get(thing) ?? thing.geometry];
    if (fill && (shape || across || at)) fillWithHoles(pen, path, at ? ACCENT : fill);
    if (across) drawTreads(pen, across);
    pen.stroke(path, /^(true|yes)$/i.test(String(thing.keys.closed)) ? { ...stroke, colour: CLOSED } : stroke);
  }
  for (const { doubt, path } of editor.problems.toReversed()) {
    const thing = plan.byKey.get(path?.join(".") ?? "");
    if (thing?.placeAt(z)) pen.stroke(outline(thing.host ?? thing), line(`${doubt ? DOUBT : FAULT}88`, 8));
  }
  for (const thing of editor.selected.filter((one) => one.placeAt(z))) pen.stroke(outline(thing.host ?? thing), line(ACCENT, thing.isOpening ? 5 : 2.5, thing.host ? [6, 4] : []));
}

/**
 * @param {Thing} thing
 * @param {number} z m
 */
function caption(thing, z) {
  const { count, density, rate } = thing.keys;
  if (thing.geometry.across) {
    const { suffix } = thing.placeAt(z) ?? {};
    const other = thing.places.find((place) => place.suffix === suffix && place !== thing.placeAt(z))?.z ?? z;
    return `${other > z ? "↑" : "↓"} ${other} m`;
  }
  if (thing.section === "sources" && typeof rate === "string") return `${thing.label}: ${rate}${rate.includes("/") ? "" : "/s"}`;
  if (thing.section !== "crowds" && thing.section !== "sources") return thing.host ? singular(thing.section) : thing.source.name;
  return typeof count === "string" ? `${count} ${count === "1" ? "person" : "people"}` : typeof density === "string" ? `${density} people/m²` : thing.label;
}

/**
 * Writes the lengths of the sides of a figure that has few.
 * @param {Pen} pen
 * @param {Geometry} geometry
 */
function drawLengths(pen, geometry) {
  const ends = geometry.across && [geometry.across[0], geometry.across[geometry.across.length - 1]].map(([a, b]) => between(a, b));
  const sides = [...edgesOf(geometry), ...(ends ? [ends] : [])];
  for (const [a, b] of sides.length <= 16 ? sides.toReversed() : []) {
    if (distance(a, b) * pen.scale > 6) pen.name(`${Number(distance(a, b).toFixed(3))} m`, pen.camera.toScreen(pen.canvas, ...between(a, b)), ACCENT);
  }
}

/**
 * @param {Editor} editor
 * @param {Pen} pen
 */
function drawNames(editor, pen) {
  const { plan, z, camera, canvas } = editor;
  /** @type {(text: string, at: Point, colour?: string) => void} */
  const centred = (text, at, colour) => {
    const [x, y] = camera.toScreen(canvas, ...at);
    if (text) pen.name(text, [x, y + 10], colour);
  };
  editor.problems.forEach(({ doubt, path }, k) => {
    const thing = plan.byKey.get(path?.join(".") ?? "");
    if (thing?.placeAt(z)) pen.nameOver(`${doubt ? "warning" : "fault"} ${k + 1}`, (thing.host ?? thing).points.flat(), doubt ? "#9a6700" : FAULT);
  });
  for (const geometry of editor.tool.measured?.() ?? []) drawLengths(pen, geometry);
  for (const thing of plan.on(z).filter((one) => !editor.previews.has(one.host ?? one))) {
    const [tag, { box }] = [thing.tagAt(pen.scale), thing.host ?? thing];
    const fits = (box[2] - box[0]) * pen.scale > LETTER * caption(thing, z).length;
    if (tag && (fits || editor.selected.includes(thing))) centred(caption(thing, z), tag, ACCENT);
    else if (thing.middle && fits && thing.section !== "obstacles") centred(caption(thing, z), thing.middle, thing.section === "crowds" ? ACCENT : "#59636c");
    else if (thing.points.length > 0 && ["exits", "lifts", "trains", "gates", "counters"].includes(thing.section)) pen.nameOver(thing.label, thing.points.flat());
  }
}

/** @param {Editor} editor */
export function draw(editor) {
  const pen = new Pen(editor.canvas, editor.camera);
  drawFloor(editor, pen);
  editor.playing.draw(pen);
  editor.tool.draw?.(pen);
  if (editor.snapped) {
    const [{ at: [x, y], kind }, path] = [editor.snapped, new Path2D()];
    const half = (kind === "grid" ? 2 : 5) / pen.scale;
    if (kind === "corner") path.rect(x - half, y - half, 2 * half, 2 * half);
    else path.arc(x, y, half, 0, 2 * Math.PI);
    pen.stroke(path, line("#d55e00", 1.5));
  }
  pen.overlay();
  drawNames(editor, pen);
  pen.scaleBar();
}
