// Draws one run on a canvas.

import { rampColour, smokeOpacity } from "./colours.js";
import { element } from "./dom.js";
import { Painter } from "./maps.js";
import { FIELD_UNIT, SMOKE } from "./playback.js";

/** @import {Camera} from "./camera.js" */
/** @import {Colouring} from "./colours.js" */
/** @import {Playback} from "./playback.js" */
/** @import {Level, Plan, View, Walker} from "./types.js" */

const TRAIL_TIME = 8; // s
const MINOR = ["door", "doorway", "stair", "barrier"]; // marks that are named only on request
/** @type {Record<string, {colour: string, width: number, dash: number[]}>} */
const MARKS = {
  exit: { colour: "#009e73", width: 4, dash: [] },
  door: { colour: "#59636c", width: 1, dash: [4, 3] },
  doorway: { colour: "#a9b0b6", width: 1, dash: [1, 3] },
  area: { colour: "#59636c", width: 1, dash: [6, 4] },
  stair: { colour: "#8b949c", width: 0.7, dash: [] },
  lift: { colour: "#0072b2", width: 4, dash: [] },
  barrier: { colour: "#d55e00", width: 2, dash: [4, 2] },
  line: { colour: "#7b52ab", width: 1, dash: [6, 4] },
};

/**
 * Returns the metres of free walking between two contours.
 * @param {Plan} plan
 */
export const contourStep = (plan) => Math.max(1, Math.round(Math.max(...plan.size) / 30));

/**
 * Joins points into figures of so many corners.
 * @param {number[]} points x and y in turn
 * @param {number} corners
 */
function pathOf(points, corners) {
  const path = new Path2D();
  for (let i = 0; i < points.length; i += 2) {
    if (i % (2 * corners) === 0) path.moveTo(points[i], points[i + 1]);
    else path.lineTo(points[i], points[i + 1]);
  }
  return path;
}

/** @param {HTMLCanvasElement} canvas */
function contextOf(canvas) {
  const context = canvas.getContext("2d");
  if (!context) throw new Error("this browser cannot draw on a canvas");
  return context;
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
   * Those who are still there when a run ends stay on show.
   * @param {View} view
   */
  #time({ time }) {
    const { status, duration, interval } = this.playback.run;
    const lastFrame = Math.floor(duration / interval + 1e-6) * interval;
    const emptied = status === "finished" && this.playback.people.every(({ exit }) => exit >= 0);
    return time <= lastFrame || emptied ? time : lastFrame;
  }

  /**
   * @param {View} view
   * @returns {Float32Array | undefined}
   */
  mapValues(view) {
    if (!view.map) return undefined;
    const painter = (this.painters[view.level] ??= new Painter(this.plan, this.playback, view.level));
    const { quantity, summed } = view.map;
    return painter.over(quantity, summed ? "integral" : view.filter, summed ? Infinity : view.window, this.#time(view));
  }

  /**
   * @param {View} view
   * @param {Colouring} colouring
   * @param {Float32Array | undefined} map
   * @param {number[]} limits of the map's colours
   */
  draw(view, colouring, map, limits) {
    const { canvas, context, camera } = this;
    const [ratio, scale, time] = [devicePixelRatio, camera.scale(canvas), this.#time(view)];
    const [width, height] = [Math.round(canvas.clientWidth * ratio), Math.round(canvas.clientHeight * ratio)];
    if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
    context.reset();
    const [left, bottom] = camera.toScreen(canvas, 0, 0);
    context.setTransform(scale * ratio, 0, 0, -scale * ratio, left * ratio, bottom * ratio);
    context.fillStyle = "#f4f2ed";
    context.fill(this.outlines[view.level].floor);
    this.#drawSmoke(view.level, time);
    if (map) this.#drawMap(map, limits, view.level);
    this.#drawField(view, time, scale);
    this.#drawFixtures(view.level, scale);
    this.walkers = this.playback.walkers(view.level, time);
    if (view.colour !== "none") this.#drawPeople(view, colouring, time, scale);
    context.setTransform(ratio, 0, 0, ratio, 0, 0);
    this.#drawNames(this.plan.levels[view.level], view.names);
    this.#drawScaleBar(scale);
    const { status, duration } = this.playback.run;
    this.count.textContent = `${this.walkers.length} on this floor` + (view.time >= duration ? `; ${status} at ${duration.toFixed(1)} s` : "");
  }

  /**
   * @param {Float32Array} values
   * @param {number[]} limits
   * @param {number} level
   */
  #drawMap(values, limits, level) {
    const { columns, rows, cell } = this.plan;
    const colours = limits.map((_, step) => parseInt(rampColour(step, limits.length).slice(1), 16));
    const image = new ImageData(columns, rows);
    const pixels = new DataView(image.data.buffer);
    values.forEach((value, vertex) => {
      let step = limits.length - 1;
      while (step > 0 && value < limits[step]) step--;
      if (value > 0) pixels.setUint32(4 * vertex, colours[step] * 256 + 255);
    });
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
    const field = this.playback.run.fields?.find((one) => one.goal === SMOKE && one.level === level);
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
   * @param {number} scale px/m
   */
  #drawField(view, time, scale) {
    const { fields, goals } = this.playback.run;
    const field = fields?.find(({ goal, level }) => goals?.[goal] === view.field && level === view.level);
    if (!field) return;
    this.context.beginPath();
    this.playback.contours(this.context, field, time, contourStep(this.plan));
    Object.assign(this.context, { strokeStyle: "#a9b9c6", lineWidth: 1 / scale }).stroke();
  }

  /**
   * @param {number} level
   * @param {number} scale px/m
   */
  #drawFixtures(level, scale) {
    const { context } = this;
    Object.assign(context, { strokeStyle: "#1d2328", lineWidth: 1.5 / scale }).stroke(this.outlines[level].walls);
    for (const { kind, lines } of this.plan.levels[level].marks ?? []) {
      const { colour, width, dash } = MARKS[kind] ?? MARKS.line;
      context.setLineDash(dash.map((length) => length / scale));
      Object.assign(context, { strokeStyle: colour, lineWidth: width / scale }).stroke(pathOf(lines, 2));
    }
    context.setLineDash([]);
  }

  /**
   * @param {View} view
   * @param {Colouring} colouring
   * @param {number} time s
   * @param {number} scale px/m
   */
  #drawPeople(view, colouring, time, scale) {
    const { context } = this;
    for (const walker of view.trails ? this.walkers : []) {
      context.beginPath();
      this.playback.trail(context, walker, time - TRAIL_TIME, time);
      Object.assign(context, { strokeStyle: colouring.colours[colouring.classOf(walker)] + "66", lineWidth: 0.9 / scale }).stroke();
    }
    for (const walker of this.walkers) {
      const radius = Math.max(walker.person.radius, 1.2 / scale);
      context.fillStyle = colouring.colours[colouring.classOf(walker)];
      if (walker.person.outline) {
        const [cos, sin] = [Math.cos(walker.facing), Math.sin(walker.facing)];
        context.beginPath();
        for (const [x, y] of walker.person.outline) context.lineTo(walker.x + cos * x - sin * y, walker.y + sin * x + cos * y);
        context.fill();
        continue;
      }
      if (radius * scale < 1.6) { // too small to look round, and a square is much quicker
        context.fillRect(walker.x - radius, walker.y - radius, 2 * radius, 2 * radius);
        continue;
      }
      context.beginPath();
      context.arc(walker.x, walker.y, radius, 0, 2 * Math.PI);
      context.fill();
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
   * @param {Level} level
   * @param {boolean} doorsToo
   */
  #drawNames(level, doorsToo) {
    const { context, canvas } = this;
    Object.assign(context, { font: "11px system-ui, sans-serif", textAlign: "center", fillStyle: "#1d2328", strokeStyle: "#fff", lineWidth: 3, lineJoin: "round" });
    for (const { name, kind, lines } of level.marks ?? []) {
      const [xs, ys] = [lines.filter((_, i) => i % 2 === 0), lines.filter((_, i) => i % 2 === 1)];
      const [x, y] = this.camera.toScreen(canvas, (Math.min(...xs) + Math.max(...xs)) / 2, Math.max(...ys));
      if ((MINOR.includes(kind) && !doorsToo) || x < 0 || x > canvas.clientWidth) continue;
      const half = context.measureText(name).width / 2 + 2;
      const across = Math.min(Math.max(x, half), canvas.clientWidth - half);
      context.strokeText(name, across, y - 6);
      context.fillText(name, across, y - 6);
    }
  }

  /** @param {number} scale px/m */
  #drawScaleBar(scale) {
    const { context, canvas } = this;
    const power = 10 ** Math.floor(Math.log10(100 / scale));
    const metres = power * ([5, 2].find((multiple) => multiple * power * scale <= 100) ?? 1);
    const y = canvas.clientHeight - 9;
    context.textAlign = "left";
    context.strokeText(`${metres} m`, 16 + metres * scale, y + 3);
    context.fillText(`${metres} m`, 16 + metres * scale, y + 3);
    context.fillRect(10, y - 2, metres * scale, 2);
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
