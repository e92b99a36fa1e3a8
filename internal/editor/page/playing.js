// Runs the scenario, and plays the crowd on the plan as the frames come in.

import { speedColour } from "../../results/report/viewer/colours.js";
import { byId, element } from "../../results/report/viewer/dom.js";
import { marked } from "./form.js";
import { minus } from "./geometry.js";

/** @import {Pen} from "../../results/report/viewer/drawing.js" */
/** @import {Editor} from "./editor.js" */
/** @import {Point, Result} from "./types.js" */

const PERSON = 6; // numbers in a frame: id; x, y, z and radius in cm; speed in cm/s
const STOREY = 3; // m within which somebody on a stair is shown with a floor

/** @param {Result} result */
const timeOf = ({ evacuation, status }) => (evacuation === null ? `no time (${status})` : `${evacuation.toFixed(1)} s`);

export class Playing {
  /** @param {Editor} editor */
  constructor(editor) {
    this.editor = editor;
    /** @type {{time: number, people: Int32Array}[]} */
    this.frames = [];
    /** @type {Point} */
    this.shift = [0, 0];
    this.time = 0;
    this.isPlaying = false;
    this.drawnAt = 0; // ms
    this.version = -1; // that was run
    /** @type {AbortController | undefined} of the run under way */
    this.running = undefined;
  }

  /** Drops a run that is of an earlier version. */
  clear() {
    this.running?.abort();
    [this.frames, this.running, this.time, this.isPlaying] = [[], undefined, 0, false];
    this.show();
  }

  /** @param {boolean} plays */
  async run(plays) {
    const { editor } = this;
    await editor.settled;
    this.clear();
    const running = (this.running = new AbortController());
    this.version = editor.state.version;
    this.play(plays);
    try {
      const response = await fetch("run", { method: "POST", signal: running.signal });
      const reader = response.body?.pipeThrough(new TextDecoderStream()).getReader();
      for (let rest = "", chunk = await reader?.read(); chunk && !chunk.done; chunk = await reader?.read()) {
        const lines = (rest + chunk.value).split("\n");
        rest = lines.pop() ?? "";
        for (const line of lines) this.#take(JSON.parse(line));
        editor.redraw();
      }
    } catch {
      if (!running.signal.aborted) editor.say("The run was cut off.");
    }
    if (this.running === running) this.running = undefined;
    editor.redraw();
  }

  /** @param {{origin?: Point, time: number, people?: number[], results?: Result[], error?: string}} message */
  #take({ origin, time, people, results, error }) {
    const { editor } = this;
    if (error) editor.say(`It cannot run yet: ${error.split("\n")[0].replace(/^.*?:\d+: /, "")}`);
    else if (origin) this.shift = minus(origin, editor.plan.origin);
    else if (results) editor.state.results = results;
    else this.frames.push({ time, people: Int32Array.from(people ?? []) });
  }

  get end() {
    return this.frames.at(-1)?.time ?? 0;
  }

  /** @param {boolean} playing */
  play(playing = !this.isPlaying) {
    if (playing && !this.running && this.time >= this.end) this.time = 0;
    [this.isPlaying, this.drawnAt] = [playing, performance.now()];
    this.editor.redraw();
  }

  /**
   * Moves the clock on. It waits for frames that have yet to come.
   * @param {number} now ms
   */
  advance(now) {
    if (this.isPlaying) {
      this.time = Math.min(this.end, this.time + (Math.min(Math.max(now - this.drawnAt, 0), 250) / 1000) * Number(byId("rate", HTMLSelectElement).value));
      [this.drawnAt, this.isPlaying] = [now, this.running !== undefined || this.time < this.end];
      this.editor.redraw();
    }
    this.show();
  }

  /** Brings the controls and the result up to date. */
  show() {
    const [latest, earlier] = this.editor.state.results ?? [];
    const [current, before] = latest?.current && !this.running ? [latest, earlier] : [undefined, latest?.current ? earlier : latest];
    const change = current?.evacuation && before?.evacuation ? current.evacuation - before.evacuation : undefined;
    /** @type {(id: string, text: string) => void} */
    const write = (id, text) => {
      if (byId(id, HTMLElement).textContent !== text) byId(id, HTMLElement).textContent = text;
    };
    write("result", this.running ? `${this.end.toFixed(0)} s …` : current ? timeOf(current) : "");
    write("before", before ? `last version ${timeOf(before)}${change === undefined ? "" : ` (${change < 0 ? "−" : "+"}${Math.abs(change).toFixed(1)} s)`}` : "");
    write("run", this.running ? "Stop" : "Run");
    write("play", this.isPlaying ? "Pause" : "Play");
    write("clock", `${this.time.toFixed(1)} s`);
    byId("transport", HTMLElement).hidden = this.frames.length === 0;
    Object.assign(byId("scrub", HTMLInputElement), { max: String(this.end), value: String(this.time) });
    const [list, findings] = [byId("sentences", HTMLElement), current?.findings ?? []];
    byId("findings", HTMLElement).hidden = findings.length === 0;
    if (list.textContent !== findings.join("").replaceAll("`", "")) list.replaceChildren(...findings.map((text) => element("li", {}, ...marked(text))));
  }

  /** @param {Pen} pen */
  draw(pen) {
    const { frames, time, editor: { plan, z } } = this;
    const k = frames.findLastIndex((frame) => frame.time <= time);
    if (k < 0 || (time === 0 && !this.isPlaying)) return; // a run that nobody watches leaves the plan clear
    const [{ people, time: from }, next] = [frames[k], frames[k + 1]];
    const share = next ? (time - from) / (next.time - from) : 0;
    const lowest = Math.max(z - STOREY, plan.heights.findLast((height) => height < z) ?? -Infinity);
    const highest = Math.min(z + STOREY, plan.heights.find((height) => height > z) ?? Infinity);
    for (let i = 0, j = 0; i < people.length; i += PERSON) {
      const height = people[i + 3] / 100;
      if (Math.abs(height - z) > 0.011 && (height <= lowest + 0.011 || height >= highest - 0.011)) continue;
      while (next && next.people[j] < people[i]) j += PERSON;
      const [x, y] = [1, 2].map((axis) => (people[i + axis] + (next?.people[j] === people[i] ? share * (next.people[j + axis] - people[i + axis]) : 0)) / 100);
      pen.body(x + this.shift[0], y + this.shift[1], people[i + 4] / 100, speedColour(people[i + 5] / 100));
    }
  }
}
