// Plays the runs side by side on one clock.

import { Camera } from "./camera.js";
import { colouring, rampColour, ranges, SMOKE_STEPS, smokeOpacity } from "./colours.js";
import { byId, element, key } from "./dom.js";
import { stepsOf } from "./maps.js";
import { Playback, SMOKE } from "./playback.js";
import { contourStep, Stage } from "./stage.js";

/** @import {MapKind, Plan, Run, View} from "./types.js" */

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
    this.camera = new Camera(plan);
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

    const fields = new Set(runs.flatMap(({ fields, goals }) => (fields ?? []).filter(({ goal }) => goal !== SMOKE).map(({ goal }) => goals?.[goal] ?? "")));
    offer("field", [...[...fields].map((goal) => /** @type {[string, string]} */ ([goal, `to ${goal}`])), ["", "none"]]);
    offer("level", plan.levels.map(({ z }, index) => [String(index), `z = ${z} m`]));
    this.smoky = runs.some((run) => run.fields?.some(({ goal }) => goal === SMOKE));
    if (!this.smoky) select("colour").querySelector("[value=dose]")?.remove();
    const heads = plan.levels.map((_, level) => this.stages[0].playback.walkers(level, 0).length);
    select("level").selectedIndex = heads.indexOf(Math.max(...heads));
    for (const option of select("rate").options) Object.assign(option, { value: option.text, text: `${option.text} ×` });
    byId("scrub", HTMLInputElement).max = String(Math.ceil(this.duration * 10) / 10);
    this.#arrange();
  }

  #arrange() {
    const holder = byId("stages", HTMLElement);
    const aspect = this.plan.size[0] / this.plan.size[1];
    const lay = () => {
      const shown = this.stages.filter(({ figure }) => !figure.hidden).length;
      holder.style.setProperty("--across", String(aspect > 4 ? 1 : Math.min(Math.max(shown, 1), shown > 4 ? 3 : 2)));
      this.redraw();
    };
    holder.style.setProperty("--aspect", String(Math.max(aspect * 0.92, 0.8)));
    holder.append(...this.stages.map(({ figure }) => figure));
    for (const [index, { figure, playback }] of this.stages.length > 2 ? this.stages.entries() : []) {
      const box = element("input", { type: "checkbox", checked: index < SHOWN_AT_FIRST });
      figure.hidden = !box.checked;
      box.addEventListener("change", () => {
        figure.hidden = !box.checked;
        lay();
      });
      byId("shown", HTMLElement).append(element("label", {}, box, ` ${playback.run.label}`));
    }
    lay();
  }

  /** @returns {View} */
  get view() {
    const [filter, window] = select("filter").value.split(" ");
    return {
      time: this.time, chosen: this.chosen, level: Number(select("level").value), colour: select("colour").value, field: select("field").value,
      map: this.maps.find((map) => map.key === select("map").value), filter, window: Number(window),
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

  /**
   * @param {View} view
   * @param {number[]} limits
   */
  #drawLegend({ colour, map, field }, limits) {
    const wanted = JSON.stringify([colour, map?.key, field, limits]);
    if (wanted === this.legend) return;
    this.legend = wanted;
    const { title, names, colours } = colouring(colour, this.stages[0].playback.run, this.goals);
    const steps = ranges(limits).map((range, i) => (map?.graded ? `${"ABCDEF"[i]} ${range}` : range));
    byId("legend", HTMLElement).replaceChildren(
      colour === "none" ? "" : key(title, names, colours),
      map ? key(`${map.title} (${map.unit})`, steps, limits.map((_, i) => rampColour(i, limits.length))) : "",
      field ? key("Field", [`equal travel time, every ${contourStep(this.plan)} m of free walking; only “dynamic” and “kretz” allow for the crowd`], ["#a9b9c6"]) : "",
      this.smoky ? key("✕ incapacitated. Smoke (1/m)", SMOKE_STEPS.map(String), SMOKE_STEPS.map((k) => `rgb(0 0 0 / ${smokeOpacity(k) / 255})`)) : "",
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
      return [`Person ${person.id} of ${run.groups[person.group]}, ${run.label}: wants ${person.speed} m/s, ${start}, ${end}; ` +
        `walked ${person.distance.toFixed(1)} m, ${seconds(person.jamTime)} in jams${this.smoky ? `, dose ${person.dose}` : ""}.\n`];
    });
    const details = byId("person", HTMLElement);
    if (details.textContent !== lines.join("")) details.replaceChildren(...lines.flatMap((line) => [line, element("br")]));
  }
}
