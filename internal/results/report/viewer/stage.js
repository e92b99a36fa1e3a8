// Draws one run on a canvas.

import { rampColour, smokeOpacity } from "./colours.js";
import { contourStep, FIELD_UNIT } from "./contours.js";
import { element } from "./dom.js";
import { CLOSED, CONTOUR, contextOf, FLOOR, pathOf, Pen } from "./drawing.js";
import { Painter } from "./maps.js";
import { bytesOf } from "./unpack.js";

/** @import {Camera} from "./camera.js" */
/** @import {Colouring} from "./colours.js" */
/** @import {Playback} from "./playback.js" */
/** @import {Mark, Plan, Spot, View, Walker} from "./types.js" */

const TRAIL_TIME = 8; // s
const MINOR = ["door", "doorway", "stair", "barrier"]; // marks that are named only on request, or while closed

/**
 * @param {Pen} pen
 * @param {Spot} spot
 */
function outline(pen, { box: [left, bottom, right, top] }) {
  const [path, margin] = [new Path2D(), 4 / pen.scale];
  path.rect(left - margin, bottom - margin, right - left + 2 * margin, top - bottom + 2 * margin);
  pen.stroke(path, { colour: "#822f70", width: 2, dash: [] });
}

export class Stage {
  /**
   * @param {Plan} plan
   * @param {Playback} playback
   * @param {Camera} camera
   */
  constructor(plan, playback, camera) {
    this.plan = plan;
    this.playback = playback;
    this.camera = camera;
    this.canvas = element("canvas", { tabIndex: 0, role: "img", ariaLabel: `The plan under ${playback.run.label}` });
    this.context = contextOf(this.canvas);
    this.count = element("span");
    this.figure = element("figure", {}, element("figcaption", {}, element("span", {}, playback.run.label), this.count), this.canvas);
    this.outlines = plan.levels.map((level) => ({ floor: pathOf(level.floor, 3), walls: pathOf(level.walls ?? [], 2) }));
    this.mapCanvas = element("canvas", { width: plan.columns, height: plan.rows });
    this.smokeCanvas = element("canvas");
    /** @type {Painter[]} by level, made when first needed */
    this.painters = [];
    /** @type {Walker[]} those drawn last */
    this.walkers = [];
  }

  /**
   * @param {View} view
   * @returns {Float32Array | undefined}
   */
  mapValues(view) {
    if (!view.map) return undefined;
    const painter = (this.painters[view.level] ??= new Painter(this.plan, this.playback, view.level));
    const { quantity, summed } = view.map;
    return painter.over(quantity, summed ? "integral" : view.filter, summed ? Infinity : view.window, this.playback.shownAt(view.time));
  }

  /**
   * @param {View} view
   * @param {Colouring} colouring
   * @param {Float32Array | undefined} map
   * @param {number[]} limits of the map's colours
   */
  draw(view, colouring, map, limits) {
    const [pen, time] = [new Pen(this.canvas, this.camera), this.playback.shownAt(view.time)];
    const marks = this.plan.levels[view.level].marks ?? [];
    const closed = this.playback.closedAt(time);
    const isClosed = (/** @type {Mark} */ mark) => closed.has(mark.name);
    pen.fill(this.outlines[view.level].floor, FLOOR);
    if (!view.stored) this.#drawSmoke(view.level, time);
    if (map) this.#drawMap(map, limits, view.level);
    this.#drawStored(view);
    if (!view.stored) this.#drawField(view, time, pen);
    pen.fixtures(this.outlines[view.level].walls, marks, isClosed);
    this.walkers = this.playback.walkers(view.level, time);
    if (view.colour !== "none") this.#drawPeople(view, colouring, time, pen);
    if (view.spot?.level === view.level) outline(pen, view.spot);
    pen.overlay();
    if (view.spot?.level === view.level) pen.nameOver(view.spot.name, view.spot.box, "#822f70");
    for (const mark of marks.filter(isClosed)) pen.nameOver(`${mark.name}, closed`, mark.lines, CLOSED);
    for (const mark of marks.filter((one) => !isClosed(one) && !MINOR.includes(one.kind))) pen.nameOver(mark.name, mark.lines);
    for (const mark of view.names ? marks.filter((one) => !isClosed(one) && MINOR.includes(one.kind)) : []) pen.nameOver(mark.name, mark.lines);
    pen.scaleBar();
    const { status, duration } = this.playback.run;
    this.count.textContent = `${this.walkers.length} on this floor` + (view.time >= duration ? `; ${status} at ${duration.toFixed(1)} s` : "");
  }

  /**
   * @param {Float32Array} values
   * @param {number[]} limits
   * @param {number} level
   */
  #drawMap(values, limits, level) {
    const colours = limits.map((_, step) => rampColour(step, limits.length));
    this.#paint(level, colours, (vertex) => (values[vertex] > 0 ? limits.findLastIndex((limit) => values[vertex] >= limit) : -1));
  }

  /** @param {View} view */
  #drawStored({ stored, level }) {
    const map = this.playback.run.maps?.find(({ key }) => key === stored);
    if (!map) return;
    const classes = bytesOf(map.classes[level]);
    this.#paint(level, map.colours, (vertex) => classes[vertex] - 1);
  }

  /**
   * @param {number} level
   * @param {string[]} colours
   * @param {(vertex: number) => number} classOf −1 for none
   */
  #paint(level, colours, classOf) {
    const { columns, rows, cell } = this.plan;
    const opaque = colours.map((colour) => parseInt(colour.slice(1), 16) * 256 + 255);
    const image = new ImageData(columns, rows);
    const pixels = new DataView(image.data.buffer);
    for (let vertex = 0; vertex < columns * rows; vertex++) pixels.setUint32(4 * vertex, opaque[classOf(vertex)] ?? 0);
    contextOf(this.mapCanvas).putImageData(image, 0, 0);
    this.context.save();
    this.context.clip(this.outlines[level].floor);
    this.context.drawImage(this.mapCanvas, 0, 0, columns * cell, rows * cell);
    this.context.restore();
  }

  /**
   * @param {number} level
   * @param {number} time s
   */
  #drawSmoke(level, time) {
    const field = this.playback.smokeOn(level);
    if (!field) return;
    const { columns, rows, spacing } = field;
    const image = new ImageData(columns, rows);
    this.playback.fieldAt(field, time).forEach((value, node) => {
      image.data[4 * node + 3] = smokeOpacity(Math.max(0, value - 1) * FIELD_UNIT);
    });
    contextOf(Object.assign(this.smokeCanvas, { width: columns, height: rows })).putImageData(image, 0, 0);
    this.context.save();
    this.context.clip(this.outlines[level].floor);
    this.context.drawImage(this.smokeCanvas, -spacing / 2, -spacing / 2, columns * spacing, rows * spacing);
    this.context.restore();
  }

  /**
   * @param {View} view
   * @param {number} time s
   * @param {Pen} pen
   */
  #drawField(view, time, pen) {
    const { fields, goals } = this.playback.run;
    const field = fields?.find(({ goal, level }) => goals?.[goal] === view.field && level === view.level);
    if (!field) return;
    const path = new Path2D();
    this.playback.contours(path, field, time, contourStep(this.plan.size));
    pen.stroke(path, { colour: CONTOUR, width: 1, dash: [] });
  }

  /**
   * @param {View} view
   * @param {Colouring} colouring
   * @param {number} time s
   * @param {Pen} pen
   */
  #drawPeople(view, colouring, time, pen) {
    const { context, scale } = pen;
    for (const walker of view.trails ? this.walkers : []) {
      context.beginPath();
      this.playback.trail(context, walker, time - TRAIL_TIME, time);
      Object.assign(context, { strokeStyle: colouring.colours[colouring.classOf(walker)] + "66", lineWidth: 0.9 / scale }).stroke();
    }
    for (const walker of this.walkers) {
      const colour = colouring.colours[colouring.classOf(walker)];
      if (!walker.person.outline) {
        pen.body(walker.x, walker.y, walker.person.radius, colour);
        continue;
      }
      const [hull, cos, sin] = [new Path2D(), Math.cos(walker.facing), Math.sin(walker.facing)];
      for (const [x, y] of walker.person.outline) hull.lineTo(walker.x + cos * x - sin * y, walker.y + sin * x + cos * y);
      pen.fill(hull, colour);
    }
    context.beginPath();
    for (const { x, y, person } of this.walkers.filter((walker) => walker.person.incapacitated >= 0 && walker.person.incapacitated <= view.time)) {
      const arm = person.radius + 3 / scale;
      for (const slant of [arm, -arm]) {
        context.moveTo(x - arm, y - slant);
        context.lineTo(x + arm, y + slant);
      }
    }
    Object.assign(context, { strokeStyle: "#000", lineWidth: 2 / scale }).stroke();
    const chosen = this.walkers.find(({ person }) => person.id === view.chosen);
    if (chosen) {
      context.beginPath();
      context.arc(chosen.x, chosen.y, chosen.person.radius + 4 / scale, 0, 2 * Math.PI);
      this.playback.trail(context, chosen, 0, time);
      Object.assign(context, { strokeStyle: "#000", lineWidth: 1.5 / scale }).stroke();
    }
  }

  /**
   * Returns the person drawn nearest to a pixel, if anybody is near.
   * @param {number} left px
   * @param {number} top px
   * @returns {Walker | undefined}
   */
  walkerAt(left, top) {
    const [x, y] = this.camera.toPlan(this.canvas, left, top);
    const gap = (/** @type {Walker} */ walker) => Math.hypot(walker.x - x, walker.y - y) - walker.person.radius;
    return this.walkers.filter((walker) => gap(walker) < 8 / this.camera.scale(this.canvas)).sort((a, b) => gap(a) - gap(b))[0];
  }
}
