// Plays the runs side by side on one clock.

import { Camera } from "./camera.js";
import { colouring, rampColour, ranges, SMOKE_STEPS, smokeOpacity } from "./colours.js";
import { contourStep } from "./contours.js";
import { byId, element, key } from "./dom.js";
import { CLOSED, CONTOUR } from "./drawing.js";
import { worstQueues } from "./figures.js";
import { stepsOf } from "./maps.js";
import { Playback, SMOKE } from "./playback.js";
import { Space } from "./space.js";
import { Stage } from "./stage.js";

/** @import {MapKind, Plan, Run, Spot, View} from "./types.js" */

const SHOWN_AT_FIRST = 4; // runs
const select = (/** @type {string} */ id) => byId(id, HTMLSelectElement);
const seconds = (/** @type {number} */ time) => `${time.toFixed(1)} s`;

/**
 * Fills a list of choices, and hides it if there is nothing to choose.
 * @param {string} id
 * @param {[string, string][]} choices each a value and its name
 */
function offer(id, choices) {
  select(id).append(...choices.map(([value, name]) => element("option", { value }, name)));
  select(id).closest("label")?.toggleAttribute("hidden", choices.length < 2);
}

export class Player {
  /**
   * @param {Plan} plan
   * @param {Run[]} runs
   * @param {Uint8Array} spans
   * @param {(time: number) => void} onTime
   */
  constructor(plan, runs, spans, onTime) {
    this.plan = plan;
    this.onTime = onTime;
    this.camera = new Camera(plan.size, plan.size[1] > 2 * plan.size[0] && innerWidth > innerHeight);
    this.stages = runs.map((run) => new Stage(plan, new Playback(run, spans), this.camera));
    this.goals = [...new Set(runs.flatMap((run) => run.goals ?? []))];
    /** @type {MapKind[]} */
    this.maps = JSON.parse(byId("maps", HTMLScriptElement).text);
    this.duration = Math.max(...runs.map((run) => run.duration));
    this.time = 0;
    this.chosen = 0; // a person's id
    this.playing = false;
    this.drawnAt = 0; // ms
    this.pending = false;
    this.legend = "";
    /** @type {Spot | undefined} the place that was last chosen in a table */
    this.spot = undefined;
    this.worstQueues = worstQueues();
    /** @type {Space | undefined} made when first wanted */
    this.space = undefined;

    const fields = new Set(runs.flatMap(({ fields, goals }) => (fields ?? []).filter(({ goal }) => goal !== SMOKE).map(({ goal }) => goals?.[goal] ?? "")));
    offer("field", [...[...fields].map((goal) => /** @type {[string, string]} */ ([goal, `to ${goal}`])), ["", "none"]]);
    offer("level", plan.levels.map(({ z }, index) => [String(index), `z = ${z} m`]));
    select("map").append(...(runs[0].maps ?? []).map(({ key: value, title }) => element("option", { value }, title)));
    offer("space-run", runs.map(({ label }, index) => [String(index), label]));
    this.smoky = runs.some((run) => run.fields?.some(({ goal }) => goal === SMOKE));
    if (!this.smoky) select("colour").querySelector("[value=dose]")?.remove();
    const heads = plan.levels.map((_, level) => this.stages[0].playback.walkers(level, 0).length);
    select("level").selectedIndex = heads.indexOf(Math.max(...heads));
    for (const option of select("rate").options) Object.assign(option, { value: option.text, text: `${option.text} ×` });
    byId("scrub", HTMLInputElement).max = String(Math.ceil(this.duration * 10) / 10);
    byId("stages", HTMLElement).append(...this.stages.map(({ figure }) => figure));
    this.boxes = this.stages.map((_, index) => element("input", { type: "checkbox", checked: index < SHOWN_AT_FIRST }));
    if (runs.length > 2) byId("shown", HTMLElement).append(...this.boxes.map((box, index) => element("label", {}, box, ` ${runs[index].label}`)));
    byId("in-space", HTMLInputElement).checked = plan.levels.length > 1;
    this.arrange();
  }

  /** Lays out the views that are wanted. A long plan gets the whole width of the window. */
  arrange() {
    const [holder, inSpace] = [byId("stages", HTMLElement), byId("in-space", HTMLInputElement)];
    if (inSpace.checked && !this.space) this.space = Space.of(this.plan);
    if (inSpace.checked && !this.space) this.withoutSpace();
    if (this.space && !this.space.figure.isConnected) holder.prepend(this.space.figure);
    this.space?.figure.toggleAttribute("hidden", !inSpace.checked);
    byId("space-controls", HTMLElement).hidden = !inSpace.checked;
    this.stages.forEach(({ figure }, index) => (figure.hidden = !this.boxes[index].checked));
    const shown = holder.querySelectorAll("figure:not([hidden])").length;
    const [across, up] = this.camera.turned ? this.plan.size.toReversed() : this.plan.size;
    holder.classList.toggle("long", across > 2.5 * up);
    holder.style.setProperty("--across", String(across > 4 * up ? 1 : Math.min(Math.max(shown, 1), shown > 4 ? 3 : 2)));
    holder.style.setProperty("--space-aspect", across > 4 * up ? "3.2" : "1.25");
    byId("playback", HTMLElement).style.setProperty("--aspect", String(Math.max(across / (up + 0.05 * across), 0.8)));
    this.redraw();
  }

  /** Leaves the plans alone, where WebGL is missing or has failed. */
  withoutSpace() {
    Object.assign(byId("in-space", HTMLInputElement), { checked: false, disabled: true });
    byId("no-space", HTMLElement).hidden = false;
  }

  /**
   * Shows a place at its worst moment.
   * @param {Spot} spot
   */
  show(spot) {
    this.spot = spot;
    this.boxes[spot.run].checked = true;
    select("level").value = String(spot.level);
    select("space-run").value = String(spot.run);
    this.play(false);
    this.seek(spot.time);
    this.arrange();
    this.camera.frame(this.stages[spot.run].canvas, spot.box);
    this.stages[spot.run].figure.scrollIntoView({ block: "center" });
  }

  /** @returns {View} */
  get view() {
    const [filter, window] = select("filter").value.split(" ");
    return {
      time: this.time, chosen: this.chosen, level: Number(select("level").value), colour: select("colour").value, field: select("field").value,
      map: this.maps.find((map) => map.key === select("map").value), filter, window: Number(window),
      stored: select("map").value && !this.maps.some((map) => map.key === select("map").value) ? select("map").value : "", spot: this.spot,
      trails: byId("trails", HTMLInputElement).checked, names: byId("names", HTMLInputElement).checked,
    };
  }

  /** @param {number} time s */
  seek(time) {
    this.time = Math.min(Math.max(time, 0), this.duration);
    this.redraw();
  }

  /** @param {boolean} playing */
  play(playing = !this.playing) {
    if (playing && this.time >= this.duration) this.time = 0;
    [this.playing, this.drawnAt] = [playing, performance.now()];
    byId("play", HTMLButtonElement).textContent = playing ? "Pause" : "Play";
    this.redraw();
  }

  /** Draws once, with the browser's next frame. */
  redraw() {
    if (this.pending) return;
    this.pending = true;
    requestAnimationFrame((now) => {
      this.pending = false;
      if (this.playing) {
        this.seek(this.time + (Math.min(Math.max(now - this.drawnAt, 0), 250) / 1000) * Number(select("rate").value));
        this.drawnAt = now;
        if (this.time >= this.duration) this.play(false);
      }
      this.draw();
    });
  }

  draw() {
    this.#drawSpace();
    const { view } = this;
    const shown = this.stages.filter(({ figure }) => !figure.hidden);
    const maps = shown.map((stage) => stage.mapValues(view));
    const summed = view.map?.summed ? maps.map((values) => values?.reduce((a, b) => Math.max(a, b), 0) ?? 0) : [this.duration];
    const limits = view.map ? stepsOf(view.map, Math.max(0, ...summed)) : [];
    shown.forEach((stage, i) => stage.draw(view, colouring(view.colour, stage.playback.run, this.goals), maps[i], limits));
    select("filter").closest("label")?.toggleAttribute("hidden", !view.map || view.map.summed);
    byId("scrub", HTMLInputElement).value = String(this.time);
    byId("clock", HTMLOutputElement).value = `${this.time.toFixed(1)} of ${seconds(this.duration)}`;
    this.#drawLegend(view, limits);
    this.#describe(shown);
    this.onTime(this.time);
  }

  /** The plans show the floor of whoever is followed. */
  #drawSpace() {
    if (!this.space || this.space.figure.hidden) return;
    const { view } = this;
    const { playback } = this.stages[Number(select("space-run").value)];
    this.space.draw(playback, view, colouring(view.colour, playback.run, this.goals));
    const followed = byId("follow", HTMLInputElement).checked && this.space.walkers.find(({ person }) => person.id === this.chosen);
    if (followed) select("level").value = String(followed.level);
  }

  /**
   * @param {View} view
   * @param {number[]} limits
   */
  #drawLegend({ colour, map, field, stored }, limits) {
    const wanted = JSON.stringify([colour, map?.key, field, limits, stored]);
    if (wanted === this.legend) return;
    this.legend = wanted;
    const { title, names, colours } = colouring(colour, this.stages[0].playback.run, this.goals);
    const classes = this.stages[0].playback.run.maps?.find((one) => one.key === stored);
    const steps = ranges(limits).map((range, i) => (map?.graded ? `${"ABCDEF"[i]} ${range}` : range));
    byId("legend", HTMLElement).replaceChildren(
      colour === "none" ? "" : key(title, names, colours),
      map ? key(`${map.title} (${map.unit})`, steps, limits.map((_, i) => rampColour(i, limits.length))) : "",
      classes ? key(classes.title, classes.names, classes.colours) : "",
      this.stages.some(({ playback }) => playback.run.closures) ? key("", ["closed"], [CLOSED]) : "",
      field && !stored ? key("Field", [`equal travel time, every ${contourStep(this.plan.size)} m of free walking; only “dynamic” and “kretz” allow for the crowd`], [CONTOUR]) : "",
      this.smoky && !stored ? key("✕ incapacitated. Smoke (1/m)", SMOKE_STEPS.map(String), SMOKE_STEPS.map((k) => `rgb(0 0 0 / ${smokeOpacity(k) / 255})`)) : "",
    );
  }

  /** @param {Stage[]} shown */
  #describe(shown) {
    const lines = shown.flatMap(({ playback: { run, people } }) => {
      const person = this.chosen > 0 ? people.find(({ id }) => id === this.chosen) : undefined;
      if (!person) return [];
      const failed = person.incapacitated < 0 ? "did not get there" : `was incapacitated at ${seconds(person.incapacitated)}`;
      const end = person.ended < 0 ? failed : `${person.exit < 0 ? "arrived" : `left by ${run.exits?.[person.exit]}`} at ${seconds(person.ended)}`;
      const start = person.started < 0 ? "never set off" : `set off at ${seconds(person.started)}`;
      const lost = person.lostTime !== undefined && person.lostTime >= 0 ? `lost ${seconds(person.lostTime)}, ` : "";
      return [`Person ${person.id} of ${run.groups[person.group]}, ${run.label}: wants ${person.speed} m/s, ${start}, ${end}; ` +
        `walked ${person.distance.toFixed(1)} m, ${lost}${seconds(person.jamTime)} in jams${this.smoky ? `, dose ${person.dose}` : ""}.\n`];
    });
    const details = byId("person", HTMLElement);
    if (details.textContent !== lines.join("")) details.replaceChildren(...lines.flatMap((line) => [line, element("br")]));
  }
}
