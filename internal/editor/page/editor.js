// Holds what is being edited, and takes each step to the server in turn.

import { byId, element } from "../../results/report/viewer/dom.js";
import { copy, paste, remove, rename, reshape } from "./changes.js";
import { marked } from "./form.js";
import { boxOf, mapped, plus, pointsOf } from "./geometry.js";
import { Flight, Opening } from "./openings.js";
import { Panel } from "./panel.js";
import { Plan } from "./plan.js";
import { Playing } from "./playing.js";
import { Select } from "./select.js";
import { Corners, People } from "./shapes.js";
import { Tracing } from "./tracing.js";
import { lengthsIn } from "./values.js";
import { draw, FreeCamera, understood } from "./view.js";

/** @import {Clip} from "./changes.js" */
/** @import {Thing} from "./plan.js" */
/** @import {Change, Checked, Geometry, Point, Problem, Schema, State, Tool} from "./types.js" */
/** @import {Understood} from "./view.js" */

const EMPTY_VIEW = [-2, -4, 28, 16]; // m
const GONE = "The editor has stopped. Your text is under Text; copy it from there before you leave this page.";

/**
 * @param {Record<string, unknown>} step
 * @returns {Promise<{state: State, error?: string}>}
 */
export const send = async (step) => (await fetch("edit", { method: "POST", body: JSON.stringify(step) })).json();

export class Editor {
  /**
   * @param {State} state
   * @param {Schema} schema
   */
  constructor(state, schema) {
    const corner = boxOf((state.things ?? []).flatMap(pointsOf)).slice(0, 2);
    this.state = state;
    this.plan = new Plan(state, /** @type {Point} */ (corner.map((value) => (Number.isFinite(value) ? 1000 * Math.trunc(value / 1000) + 0 : 0))));
    this.canvas = byId("plan", HTMLCanvasElement);
    this.camera = new FreeCamera([1, 1]);
    this.z = this.plan.heights.toSorted((a, b) => Math.abs(a) - Math.abs(b))[0] ?? 0;
    /** @type {Set<number>} floors that may have nothing on them yet */
    this.added = new Set();
    /** @type {Thing[]} */
    this.selected = [];
    /** @type {Map<Thing, Geometry>} as they are being dragged */
    this.previews = new Map();
    /** @type {{at: Point, kind: string} | undefined} */
    this.snapped = undefined;
    /** @type {Problem[]} */
    this.problems = [];
    /** @type {Understood | undefined} */
    this.understood = undefined;
    /** @type {{clips: Clip[], z: number, times: number}} */
    this.clipboard = { clips: [], z: 0, times: 0 };
    /** @type {Promise<void>} of all the steps so far */
    this.settled = Promise.resolve();
    this.isChecking = false;
    this.isDrawDue = false;
    this.hasRun = false;
    this.tracing = new Tracing(this);
    this.playing = new Playing(this);
    this.panel = new Panel(this, schema);
    /** @type {Record<string, Tool>} */
    this.tools = {
      select: new Select(this), rooms: new Corners(this, "rooms"), walls: new Corners(this, "obstacles", { isLine: true }), obstacles: new Corners(this, "obstacles"),
      doors: new Opening(this, "doors"), exits: new Opening(this, "exits"), stairs: new Flight(this), areas: new Corners(this, "areas"),
      lines: new Corners(this, "lines", { isLine: true, most: 2 }), crowds: new People(this, "crowds"), sources: new People(this, "sources"), picture: this.tracing,
    };
    this.tool = this.tools.select;
    this.fit();
  }

  /** The pixels to a metre. */
  get scale() {
    return this.camera.scale(this.canvas);
  }

  /** m */
  get grid() {
    return Number(byId("grid", HTMLSelectElement).value);
  }

  get showsField() {
    return byId("field", HTMLInputElement).checked;
  }

  /**
   * Returns the number in one of the tools' fields, or NaN.
   * @param {string} name
   */
  option(name) {
    const field = /** @type {HTMLInputElement | HTMLSelectElement} */ (byId(`option-${name}`, HTMLElement));
    return lengthsIn(field.value)?.[0] ?? (field instanceof HTMLInputElement ? Number(field.defaultValue) : NaN);
  }

  /**
   * @param {string} name
   * @param {number} value
   */
  setOption(name, value) {
    byId(`option-${name}`, HTMLInputElement).value = String(value);
  }

  /** Returns what shows faintly: the floor below, or the one that a new stair leads to. */
  faint() {
    return this.tool === this.tools.stairs ? this.plan.on(this.option("to")).filter(({ section }) => section === "rooms") : this.plan.below(this.z);
  }

  /** @param {string} message */
  say(message) {
    Object.assign(byId("message", HTMLElement), { hidden: !message }).replaceChildren(...marked(message));
  }

  /**
   * Takes a step once the earlier ones are done. It is worked out only then, so that it fits the file as that has become.
   * @param {() => Record<string, unknown> | undefined} make
   * @param {(before: Plan) => void} [then]
   */
  step(make, then) {
    document.body.dataset.busy = "true";
    const settled = (this.settled = this.settled.then(async () => {
      const [step, before] = [make(), this.plan];
      const answer = step && (await send({ ...step, version: this.state.version }).catch(() => void this.say(GONE)));
      if (answer) {
        if (step.do !== "show") this.say(answer.error ?? "");
        this.#take(answer.state);
        if (!answer.error) then?.(before);
      }
      this.refresh();
      if (this.settled === settled) delete document.body.dataset.busy;
    }).catch(reportError));
  }

  /** @param {State} state */
  #take(state) {
    const isNew = state.version !== this.state.version;
    this.state = state;
    this.previews.clear();
    if (!isNew) return;
    const plan = new Plan(state, this.plan.origin);
    const lostThings = plan.things.length < this.plan.things.length;
    this.selected = this.selected.flatMap((was) => (lostThings && plan.byKey.get(was.key)?.label !== was.label ? [] : (plan.byKey.get(was.key) ?? [])));
    this.plan = plan;
    this.playing.clear();
  }

  /** @param {(plan: Plan) => Change[]} make */
  change(make) {
    this.step(() => this.#changeStep(make));
  }

  /** @param {(plan: Plan) => Change[]} make */
  #changeStep(make) {
    const changes = make(this.plan);
    return changes.length > 0 ? { do: "change", changes } : undefined;
  }

  /**
   * Makes changes that add things, and chooses those.
   * @param {(plan: Plan) => Change[]} make
   */
  create(make) {
    this.step(() => this.#changeStep(make), (before) => {
      const added = this.plan.things.filter(({ key }) => !before.byKey.has(key));
      const opening = this.tool instanceof Opening ? added.filter(({ isOpening }) => isOpening) : added;
      this.select(opening);
    });
  }

  /** @param {Map<Thing, Geometry>} geometries */
  reshape(geometries) {
    const wanted = [...geometries];
    this.change((plan) => wanted.flatMap(([thing, geometry]) => reshape(plan, thing, geometry)));
  }

  /** @param {Point} shift */
  nudge(shift) {
    this.change((plan) => this.selected.filter(({ isFixed }) => !isFixed).flatMap((thing) => reshape(plan, thing, mapped(thing.geometry, (point) => plus(point, shift)))));
  }

  /**
   * @param {Thing} thing
   * @param {string} name
   */
  rename({ key }, name) {
    this.change((plan) => [plan.byKey.get(key) ?? []].flat().flatMap((thing) => rename(plan, thing, name)));
  }

  remove() {
    this.change(() => remove(this.selected.splice(0)));
  }

  /** It waits its turn, since what has just been drawn is chosen only once the server has it. */
  copy() {
    const { z } = this;
    this.step(() => {
      if (this.selected.length > 0) this.clipboard = { clips: copy(this.selected, z), z, times: 0 };
      return undefined;
    });
  }

  /** On another floor, copies lie right over their originals. On the same one, they lie beside them. */
  paste() {
    const { z } = this;
    this.create((plan) => {
      const { clipboard } = this;
      const [left, , right] = boxOf(clipboard.clips.flatMap(({ geometry }) => pointsOf(geometry)));
      const shift = clipboard.z === z && right >= left ? ++clipboard.times * Math.max(right - left, 1) : 0;
      return paste(plan, clipboard.clips, z, [shift, 0]);
    });
  }

  duplicate() {
    this.copy();
    this.paste();
  }

  /** @param {Thing[]} things */
  select(things) {
    this.selected = things;
    if (things.length > 0 && this.panel.tab !== "text") this.panel.tab = "thing";
    this.refresh();
  }

  /**
   * Chooses something, and brings it into view.
   * @param {Thing} thing
   */
  reveal(thing) {
    const [left, bottom, right, top] = (thing.host ?? thing).box;
    if (!thing.placeAt(this.z)) this.z = thing.places[0].z;
    if (right >= left) this.camera.moveTo((left + right) / 2, (bottom + top) / 2);
    this.use("select");
    this.select([thing]);
  }

  /** @param {string} name */
  use(name) {
    this.tool.cancel?.();
    [this.tool, this.snapped] = [this.tools[name], undefined];
    this.canvas.style.cursor = name === "select" ? "" : "crosshair";
    this.refresh();
  }

  /** @param {number} z m */
  goTo(z) {
    this.tool.cancel?.();
    this.added.add(this.z).add(z);
    [this.z, this.selected] = [z, this.selected.filter((thing) => thing.placeAt(z))];
    this.refresh();
  }

  get heights() {
    return [...new Set([...this.plan.heights, ...this.added, this.z])].sort((a, b) => a - b);
  }

  fit() {
    const points = this.plan.things.flatMap((thing) => thing.points);
    this.camera.show(points.length > 0 ? boxOf(points) : EMPTY_VIEW);
    this.redraw();
  }

  /** Brings all but the plan's picture up to date, and that with the next frame. */
  refresh() {
    const { state, tools, tool, z } = this;
    document.title = `${state.saved ? "" : "● "}${state.file} · Wayfield`;
    byId("file", HTMLElement).textContent = state.file;
    for (const [id, enabled] of Object.entries({ save: !state.saved, undo: state.canUndo, redo: state.canRedo })) byId(id, HTMLButtonElement).disabled = !enabled;
    byId("save", HTMLElement).textContent = state.saved ? "Saved" : "Save";
    const name = Object.keys(tools).find((key) => tools[key] === tool) ?? "";
    for (const button of byId("tools", HTMLElement).querySelectorAll("button")) button.ariaPressed = String(button.value === name);
    for (const label of byId("options", HTMLElement).querySelectorAll("label")) label.hidden = !label.dataset.tools?.split(" ").includes(name);
    this.#offerFloors("floor", this.heights, z);
    const others = this.heights.filter((height) => height !== z);
    this.#offerFloors("option-to", others, others.includes(this.option("to")) && tool === tools.stairs ? this.option("to") : (others.find((height) => height > z) ?? others.at(-1)));
    this.panel.build();
    this.redraw();
    void this.#check();
  }

  /**
   * @param {string} id
   * @param {number[]} heights
   * @param {number | undefined} chosen
   */
  #offerFloors(id, heights, chosen) {
    byId(id, HTMLSelectElement).replaceChildren(...heights.toReversed().map((z) => element("option", { value: String(z), selected: z === chosen }, `z = ${z} m`)));
  }

  /** Asks for the faults and the field until those of this version and floor have come. */
  async #check() {
    if (this.isChecking) return;
    this.isChecking = true;
    while (this.understood?.version !== this.state.version || this.understood.z !== this.z) {
      const checked = /** @type {Checked | undefined} */ (await fetch(`check?z=${this.z}`).then((response) => response.json()).catch(() => undefined));
      if (!checked || checked.version > this.state.version) break; // a step under way will ask again
      if (checked.version < this.state.version) continue;
      [this.understood, this.problems] = [understood(checked, this.plan.origin), checked.problems ?? []];
      this.#listProblems(checked.people);
      this.redraw();
      const reruns = this.hasRun && byId("again", HTMLInputElement).checked && this.playing.version !== checked.version;
      if (reruns && this.problems.every(({ doubt }) => doubt)) void this.playing.run(false);
    }
    this.isChecking = false;
  }

  /** @param {number} people */
  #listProblems(people) {
    const items = this.problems.map(({ message, doubt, path, line }) => element("li", { className: doubt ? "doubt" : "fault" }, this.panel.form.button(marked(message), () => {
      const thing = this.plan.byKey.get(path?.join(".") ?? "");
      if (thing) this.reveal(thing);
      else if (line > 0) this.panel.showLine(line);
    })));
    byId("problems", HTMLElement).replaceChildren(...items);
    byId("verdict", HTMLElement).textContent = this.problems.some(({ doubt }) => !doubt) ? "Before it can run" : `Ready to run, with ${people} people`;
  }

  redraw() {
    if (this.isDrawDue) return;
    this.isDrawDue = true;
    requestAnimationFrame((now) => {
      this.isDrawDue = false;
      this.playing.advance(now);
      this.draw();
    });
  }

  draw() {
    draw(this);
    const hint = byId("hint", HTMLElement);
    if (hint.textContent !== this.tool.hint()) hint.textContent = this.tool.hint();
  }
}
