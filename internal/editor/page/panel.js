// The panel beside the plan: the chosen thing, a list of all things, the rest of the scenario, and its text.

import { byId, element } from "../../results/report/viewer/dom.js";
import { Form } from "./form.js";
import { along, between, distance, mapped, rectangle, rounded, towards } from "./geometry.js";
import { singular } from "./plan.js";
import { lengthsIn } from "./values.js";

/** @import {Editor} from "./editor.js" */
/** @import {Thing} from "./plan.js" */
/** @import {Geometry, Point, Schema} from "./types.js" */

const GEOMETRY = ["shape", "line", "at", "from", "via", "to"];
const MOST_LISTED = 500; // of one section

/**
 * Returns the lengths that can be typed for something, each with what it then becomes.
 * @param {Thing} thing
 * @returns {[string, number, (length: number) => Geometry][]}
 */
function lengthsOf({ geometry, points, box, isOpening, isFixed }) {
  const lines = geometry.across ?? (geometry.line?.length === 2 ? [geometry.line] : []);
  /** @type {(width: number) => (point: Point) => Point} */
  const widened = (width) => (point) => {
    const [a, b] = lines.find((ends) => ends.includes(point)) ?? [point, point];
    return along(between(a, b), towards(a, b), point === a ? -width / 2 : width / 2);
  };
  if (lines.length > 0) return [[isOpening || geometry.across ? "width" : "length", distance(lines[0][0], lines[0][1]), (width) => mapped(geometry, widened(width))]];
  const corners = rectangle([box[0], box[1]], [box[2], box[3]]);
  if (isFixed || !geometry.shape || points.length !== 4 || !corners.every((corner) => points.some((point) => distance(point, corner) < 1e-4))) return [];
  return [0, 1].map((axis) => [`size in ${"xy"[axis]}`, box[axis + 2] - box[axis],
    (size) => mapped(geometry, (point) => /** @type {Point} */ (point.with(axis, point[axis] > box[axis] + 1e-4 ? box[axis] + size : point[axis])))]);
}

export class Panel {
  /**
   * @param {Editor} editor
   * @param {Schema} schema
   */
  constructor(editor, schema) {
    this.editor = editor;
    this.form = new Form(editor, schema);
    this.form.unfolded.add(JSON.stringify(["settings"]));
    this.tab = "thing";
    this.text = byId("text", HTMLTextAreaElement);
    this.text.addEventListener("change", () => {
      const { value } = this.text;
      editor.step(() => ({ do: "text", text: value }));
    });
    for (const button of byId("tabs", HTMLElement).querySelectorAll("button")) button.addEventListener("click", () => this.open(button.value));
  }

  /** @param {string} tab */
  open(tab) {
    this.tab = tab;
    this.build();
  }

  /** @param {number} line from 1 */
  showLine(line) {
    this.open("text");
    const lines = this.text.value.split("\n");
    const start = lines.slice(0, line - 1).reduce((sum, { length }) => sum + length + 1, 0);
    this.text.focus();
    this.text.setSelectionRange(start, start + (lines[line - 1]?.length ?? 0));
    this.text.scrollTop = ((line - 4) * this.text.scrollHeight) / lines.length;
  }

  /** Whoever has gone on to another field stays in it, with what they have typed. */
  build() {
    const [holder, focused] = [byId("fields", HTMLElement), document.activeElement];
    const path = focused instanceof HTMLElement && holder.contains(focused) ? focused.dataset.path : undefined;
    const typed = focused instanceof HTMLInputElement && focused.value !== focused.defaultValue ? focused.value : undefined;
    for (const button of byId("tabs", HTMLElement).querySelectorAll("button")) button.ariaPressed = String(button.value === this.tab);
    [holder.hidden, this.text.hidden] = [this.tab === "text", this.tab !== "text"];
    if (this.tab === "text") {
      if (this.text.value !== this.editor.state.text && (focused !== this.text || this.text.value === this.text.defaultValue)) this.text.value = this.editor.state.text;
      this.text.defaultValue = this.editor.state.text;
      return;
    }
    if (focused instanceof HTMLInputElement && typed !== undefined && path) focused.value = focused.defaultValue; // or removing it would count as a change
    holder.replaceChildren(...(this.editor.plan.tree === null ? ["The text cannot be read. Mend it under Text, or undo."] : this.#content()));
    const again = [...holder.querySelectorAll("input, select")].find((input) => input instanceof HTMLElement && input.dataset.path === path);
    if (again instanceof HTMLElement) again.focus();
    if (again instanceof HTMLInputElement && typed !== undefined) again.value = typed;
    else if (again instanceof HTMLInputElement) again.select();
  }

  /** @returns {(Node | string)[]} */
  #content() {
    const { editor, form } = this;
    if (this.tab === "list") return this.#list();
    if (this.tab === "scenario") {
      const isPlaced = (/** @type {string} */ key) => key === "lifts" || form.schemaAt(["floors", 0, key]).items !== undefined;
      const first = ["name", "description", "profiles", "events", "settings"];
      return [...first, ...Object.keys(form.schema.properties ?? {}).filter((key) => !first.includes(key) && !isPlaced(key) && key !== "version")].map((key) => form.field([key]));
    }
    const [thing, second] = editor.selected;
    if (!thing) return [element("p", { className: "note" }, "Nothing is chosen. Draw with the tools on the left, or click on something in the plan.")];
    const buttons = element("p", {}, form.button("Duplicate", () => editor.duplicate()), " ", form.button("Delete", () => editor.remove()));
    return second ? [element("h2", {}, `${editor.selected.length} things`), buttons] : [...this.#thing(thing), buttons];
  }

  /** @param {Thing} thing */
  #thing(thing) {
    const { editor, form } = this;
    const copies = thing.source.copies.length;
    const lengths = lengthsOf(thing).map(([name, length, resized]) => form.row(`${name} (m)`, [...thing.path, name], element("input", { defaultValue: String(rounded(length)) }), (text) => {
      const [wanted] = lengthsIn(text) ?? [];
      if (wanted > 0) editor.reshape(new Map([[thing, resized(wanted)]]));
      else editor.say(`“${text}” is no length.`);
    }));
    const geometry = GEOMETRY.filter((key) => key !== "from" || thing.section === "stairs");
    const [name, ...others] = form.fields(thing.path, undefined, geometry);
    return [
      element("h2", {}, singular(thing.section), element("span", {}, thing.area > 0 ? ` ${thing.area.toFixed(1)} m²` : "")),
      copies > 1 ? element("p", { className: "note" }, `It is on a floor that is repeated, so a change holds for all ${copies} copies.`) : "", name, ...lengths, ...others,
    ];
  }

  /** Lists every section, also those that have no tool. */
  #list() {
    const { editor, form } = this;
    const sections = Object.keys(form.schema.properties ?? {}).filter((key) => key === "lifts" || form.schemaAt(["floors", 0, key]).items);
    return sections.map((section) => {
      const things = editor.plan.things.filter((thing) => thing.section === section);
      const add = form.button(`Add a ${singular(section)} by its keys`, () => editor.create(() => [{ do: "append", path: [section], value: "{}" }]));
      return form.group(["list", section], [`${section} (${things.length})`], () => [
        ...things.slice(0, MOST_LISTED).map((thing) => Object.assign(form.button(thing.label, () => editor.reveal(thing)), { className: "listed" })), add,
      ]);
    });
  }
}
