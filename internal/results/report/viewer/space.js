// Draws one run in space, with all its floors.

import { smokeOpacity } from "./colours.js";
import { FIELD_UNIT } from "./contours.js";
import { byId, element } from "./dom.js";
import { Orbit } from "./orbit.js";
import { ALL_LEVELS } from "./playback.js";
import { Renderer } from "./renderer.js";
import { figure, gatesOf, rgba, smokeSheets, solidsOf, WALL_HEIGHT } from "./solids.js";

/** @import {Colouring} from "./colours.js" */
/** @import {Playback} from "./playback.js" */
/** @import {Plan, View, Walker} from "./types.js" */

const [STANDING, SEATED, FALLEN] = [1.7, 1.2, 0.35]; // m
const FOLLOWED_FROM = 28; // m
const slider = (/** @type {string} */ id) => byId(id, HTMLInputElement);

export class Space {
  /**
   * Returns none if the browser cannot draw it.
   * @param {Plan} plan
   */
  static of(plan) {
    const canvas = element("canvas", { tabIndex: 0, role: "img", ariaLabel: "The building in three dimensions" });
    const renderer = Renderer.on(canvas);
    return renderer && new Space(plan, renderer);
  }

  /**
   * @param {Plan} plan
   * @param {Renderer} renderer
   */
  constructor(plan, renderer) {
    this.plan = plan;
    this.renderer = renderer;
    this.canvas = renderer.canvas;
    this.orbit = new Orbit(plan.size);
    this.title = element("span");
    this.count = element("span");
    this.figure = element("figure", { id: "space" }, element("figcaption", {}, this.title, this.count), this.canvas);
    this.body = renderer.batch(figure());
    this.levels = plan.levels.map((level) => {
      const { floor, walls, lines } = solidsOf(level);
      return { z: level.z, floor: renderer.batch(floor), walls: renderer.batch(walls), lines: renderer.batch(lines), gates: renderer.batch([]), smoke: renderer.batch(smokeSheets(level.z, plan.size)) };
    });
    /** @type {string | undefined} what was closed when the gates were built */
    this.closed = undefined;
    /** @type {(Walker & {z: number})[]} those drawn last */
    this.walkers = [];
    this.scene = { projection: new Float32Array(16), spread: 1, ceiling: 0, section: [0, 0, 1] };
    this.span = 1; // m that the picture is high
    const height = plan.levels[plan.levels.length - 1].z - plan.levels[0].z;
    const clearOfEachOther = ((plan.levels.length - 1) * Math.min(...plan.size)) / 1.4; // m from the lowest floor to the highest
    slider("apart").value = String(height > 0 ? Math.min(clearOfEachOther, 1.8 * Math.max(...plan.size)) / height : 1);
    Object.assign(slider("ceiling"), { max: String(plan.levels.length - 1), value: String(plan.levels.length - 1) });
    for (const id of ["apart", "ceiling"]) slider(id).closest("label")?.toggleAttribute("hidden", plan.levels.length < 2);
  }

  /**
   * Sets the camera and the cuts, and returns the height of the eye among the floors.
   * @param {(Walker & {z: number}) | undefined} followed
   */
  #aim(followed) {
    const { plan, orbit, canvas } = this;
    const [spread, top] = [slider("apart").valueAsNumber, followed ? followed.level : slider("ceiling").valueAsNumber];
    const [low, high] = [plan.levels[0].z * spread, plan.levels[top].z * spread + WALL_HEIGHT];
    const [size, aspect] = [[...plan.size, high - low], canvas.clientWidth / Math.max(1, canvas.clientHeight)];
    const middle = [size[0] / 2, size[1] / 2, (low + high) / 2];
    const target = followed ? [followed.x, followed.y, followed.z * spread + 1] : middle.map((value, k) => value + orbit.shift[k]);
    const distance = (followed ? FOLLOWED_FROM : orbit.distanceFor(size, aspect)) / orbit.zoom;
    const { matrix, span, eye } = orbit.project(target, distance, Math.hypot(...size) + Math.hypot(...orbit.shift), aspect);
    const [cos, sin] = [Math.cos(orbit.bearing), Math.sin(orbit.bearing)];
    const depth = Math.abs(cos * size[0]) + Math.abs(sin * size[1]) + 2; // of the plan, as seen
    const section = [cos, sin, cos * middle[0] + sin * middle[1] + depth * (0.5 - slider("section").valueAsNumber)];
    const ceiling = top === plan.levels.length - 1 ? 1e9 : Math.max(plan.levels[top].z, followed?.z ?? -Infinity) + 0.05;
    this.scene = { projection: matrix, spread, ceiling, section };
    this.span = span;
    return eye[2] / spread;
  }

  /**
   * @param {Playback} playback
   * @param {View} view
   * @param {Colouring} colouring
   */
  draw(playback, view, colouring) {
    const { plan, renderer } = this;
    const time = playback.shownAt(view.time);
    this.walkers = playback.walkers(ALL_LEVELS, time).map((walker) => Object.assign(walker, { z: playback.heightOf(walker, time) ?? plan.levels[walker.level].z }));
    const eye = this.#aim(slider("follow").checked ? this.walkers.find(({ person }) => person.id === view.chosen) : undefined);
    this.#buildGates(playback.closedAt(time));
    renderer.begin(this.scene);
    renderer.drawCopies(this.body, view.colour === "none" ? [] : this.#copies(view, colouring));
    for (const level of this.levels.toSorted((a, b) => Math.abs(b.z - eye) - Math.abs(a.z - eye))) { // the farthest first
      renderer.draw(level.floor);
      renderer.draw(level.lines, true);
      renderer.draw(level.walls);
      renderer.draw(level.gates);
      const field = playback.smokeOn(this.levels.indexOf(level));
      if (field) renderer.drawSmoke(level.smoke, field, Uint8Array.from(playback.fieldAt(field, time), (value) => smokeOpacity(Math.max(0, value - 1) * FIELD_UNIT)));
    }
    this.title.textContent = `${playback.run.label}, in 3D`;
    this.count.textContent = `${this.walkers.length} in the building`;
  }

  /** @param {Set<string>} closed */
  #buildGates(closed) {
    const key = JSON.stringify([...closed]);
    if (key === this.closed) return;
    this.closed = key;
    this.levels.forEach((level, index) => (level.gates = this.renderer.batch(gatesOf(this.plan.levels[index], closed), level.gates)));
  }

  /**
   * @param {View} view
   * @param {Colouring} colouring
   */
  #copies({ time, chosen }, colouring) {
    const colours = colouring.colours.map((colour) => rgba(colour));
    const least = (1.1 * this.span) / this.canvas.clientHeight; // m in a pixel, so that nobody vanishes
    /** @type {number[]} */
    const copies = [];
    for (const walker of this.walkers) {
      const { id, radius, incapacitated, outline } = walker.person;
      const [red, green, blue] = id === chosen ? [0.85, 0, 0.75] : colours[colouring.classOf(walker)];
      const height = incapacitated >= 0 && incapacitated <= time ? FALLEN : outline ? SEATED : STANDING;
      copies.push(walker.x, walker.y, walker.z, Math.max(radius, least), red, green, blue, id === chosen ? 1.25 * height : height);
    }
    return copies;
  }

  /**
   * Returns the pixel of somebody's chest, unless they are cut away or behind the eye.
   * @param {Walker & {z: number}} walker
   * @returns {number[] | undefined}
   */
  toScreen({ x, y, z }) {
    const { projection, spread, ceiling, section } = this.scene;
    const [right, up, , depth] = [0, 1, 2, 3].map((row) => projection[row] * x + projection[4 + row] * y + projection[8 + row] * (z * spread + 1.1) + projection[12 + row]);
    if (depth <= 0 || z > ceiling || section[0] * x + section[1] * y > section[2]) return undefined;
    return [((1 + right / depth) * this.canvas.clientWidth) / 2, ((1 - up / depth) * this.canvas.clientHeight) / 2];
  }

  /**
   * Returns the person drawn nearest to a pixel, if anybody is near.
   * @param {number} left px
   * @param {number} top px
   * @returns {Walker | undefined}
   */
  walkerAt(left, top) {
    let [nearest, least] = [/** @type {Walker | undefined} */ (undefined), Math.max(10, (0.7 * this.canvas.clientHeight) / this.span)];
    for (const walker of this.walkers) {
      const [x, y] = this.toScreen(walker) ?? [Infinity, Infinity];
      if (Math.hypot(x - left, y - top) < least) [nearest, least] = [walker, Math.hypot(x - left, y - top)];
    }
    return nearest;
  }
}
