// Builds fields from the scenario's schema, so that every key has one.

import { element } from "../../results/report/viewer/dom.js";
import { keysOf, valueAt, written } from "./values.js";

/** @import {Editor} from "./editor.js" */
/** @import {Path, Schema, Value} from "./types.js" */

/** The keys that show before “more”, in this order, beside those that are set. */
const USUAL = [
  "name", "at", "close", "open", "count", "density", "rate", "until", "profile", "speed", "delay", "goal", "kind", "closed", "max_flow",
  "strategy", "movement", "flows", "seed", "max_time",
];
const PLACES = ["exits", "areas", "rooms", "trains", "counters"];
const GATES = ["doors", "exits", "barriers", "stairs", "gates"];
/** @type {Record<string, string[]>} the sections whose names a key takes */
const NAMED = { goal: PLACES, goto: PLACES, in: ["rooms", "areas"], one_way: ["rooms"], open: GATES, close: GATES };

/**
 * Sets what a message quotes in italics.
 * @param {string} message
 * @returns {(Node | string)[]}
 */
export const marked = (message) => message.split("`").map((part, k) => (k % 2 === 1 ? element("i", {}, part) : part));

export class Form {
  /**
   * @param {Editor} editor
   * @param {Schema} schema of the whole scenario
   */
  constructor(editor, schema) {
    this.editor = editor;
    this.schema = schema;
    /** @type {Set<string>} the groups that are unfolded */
    this.unfolded = new Set();
  }

  /**
   * @param {Schema | undefined} schema
   * @returns {Schema}
   */
  resolved(schema) {
    return (schema?.$ref ? this.schema.definitions?.[schema.$ref.replace("#/definitions/", "")] : schema) ?? {};
  }

  /**
   * Returns the schema of a value.
   * @param {Path} path
   */
  schemaAt(path) {
    return path.reduce((schema, step) => this.resolved(schema.items ?? schema.properties?.[step] ?? (schema.additionalProperties || undefined)), this.schema);
  }

  /**
   * A group's content is built when it is first unfolded, since a schema may hold itself.
   * @param {Path} path
   * @param {(Node | string)[]} title
   * @param {() => Node[]} content
   */
  group(path, title, content) {
    const key = JSON.stringify(path);
    const details = element("details", { open: this.unfolded.has(key) }, element("summary", {}, ...title), ...(this.unfolded.has(key) ? content() : []));
    details.addEventListener("toggle", () => {
      if (details.open) this.unfolded.add(key);
      else this.unfolded.delete(key);
      if (details.open && details.children.length === 1) details.append(...content());
    });
    return details;
  }

  /**
   * @param {string | (Node | string)[]} text
   * @param {() => void} action
   */
  button(text, action) {
    return element("button", { type: "button", onclick: action }, ...[text].flat());
  }

  /**
   * Returns a labelled input, which acts when it is left or Enter is pressed.
   * @param {string} label
   * @param {Path} path that tells it from others
   * @param {HTMLInputElement | HTMLSelectElement} input
   * @param {(text: string) => void} action
   */
  row(label, path, input, action) {
    input.dataset.path = path.join(".");
    input.addEventListener("change", () => {
      if (input instanceof HTMLInputElement) input.defaultValue = input.value;
      action(input.value.trim());
    });
    return element("label", {}, element("span", {}, label), input);
  }

  /**
   * Returns the fields of a map whose keys the schema lists.
   * @param {Path} path
   * @param {(key: string) => boolean} [isShown]
   * @param {string[]} [last] keys that go under “more” although they are set
   * @returns {Node[]}
   */
  fields(path, isShown = () => true, last = []) {
    const [schema, given] = [this.schemaAt(path), keysOf(valueAt(this.editor.plan.tree, path))];
    const known = Object.keys(schema.properties ?? {});
    const keys = [...new Set([...USUAL.filter((key) => known.includes(key)), ...Object.keys(given), ...known])].filter(isShown);
    const comesFirst = (/** @type {string} */ key) => !last.includes(key) && (keys.length <= 8 || USUAL.includes(key) || key in given || schema.required?.includes(key));
    const [first, rest] = [keys.filter(comesFirst), keys.filter((key) => !comesFirst(key))];
    const more = rest.length > 0 ? [this.group([...path, "…"], ["more"], () => rest.map((key) => this.field([...path, key])))] : [];
    return [...first.map((key) => this.field([...path, key])), ...more];
  }

  /**
   * @param {Path} path
   * @returns {Node}
   */
  field(path) {
    const [schema, value, key] = [this.schemaAt(path), valueAt(this.editor.plan.tree, path), String(path.at(-1))];
    const isAsMeant = typeof value !== "string";
    if (isAsMeant && schema.properties) return this.group(path, [key], () => this.fields(path));
    if (isAsMeant && schema.additionalProperties) return this.group(path, [key], () => this.#entries(path, value));
    if (isAsMeant && this.resolved(schema.items).properties) return this.group(path, [key], () => this.#items(path, value));
    return this.#input(path, schema, value);
  }

  /**
   * @param {Path} path
   * @param {string} title
   */
  #removable(path, title) {
    const remove = this.button("Remove", () => this.editor.change(() => [{ do: "delete", path }]));
    return this.group(path, [title], () => [...this.fields(path, (key) => path.length !== 2 || path[0] !== "floors" || !this.schemaAt([...path, key]).items), remove]);
  }

  /**
   * @param {Path} path of a list of maps
   * @param {Value | undefined} list
   */
  #items(path, list) {
    const items = Array.isArray(list) ? list : [];
    const blank = Object.fromEntries((this.schemaAt([...path, 0]).required ?? []).map((key) => [key, 0]));
    const add = this.button("Add", () => {
      this.unfolded.add(JSON.stringify([...path, items.length]));
      this.editor.change(() => [{ do: "append", path, value: written(blank) }]);
    });
    const title = (/** @type {Value} */ item) => String(keysOf(item).name ?? written(item).slice(1, -1).slice(0, 40)) || "empty";
    return [...items.map((item, k) => this.#removable([...path, k], title(item))), add];
  }

  /**
   * @param {Path} path of a map whose keys the user names
   * @param {Value | undefined} map
   */
  #entries(path, map) {
    const holdsMaps = this.schemaAt([...path, ""]).properties !== undefined;
    const add = this.row("add", [...path, "+"], element("input", { placeholder: "a new name" }), (name) => {
      this.unfolded.add(JSON.stringify([...path, name]));
      if (name && !Object.hasOwn(keysOf(map), name)) this.editor.change(() => [{ do: "set", path: [...path, name], value: holdsMaps ? "{}" : "1" }]);
    });
    return [...Object.keys(keysOf(map)).map((name) => (holdsMaps ? this.#removable([...path, name], name) : this.field([...path, name]))), add];
  }

  /**
   * An empty field takes the key out of the file.
   * @param {Path} path
   * @param {Schema} schema
   * @param {Value | undefined} value
   */
  #input(path, schema, value) {
    const { editor } = this;
    const [key, [main]] = [String(path.at(-1)), schema.anyOf ?? [schema]];
    const isText = String(schema.type) === "string,number";
    const text = value === undefined || value === null ? "" : typeof value === "string" ? value : written(value);
    const choices = schema.enum && [...new Set(["", ...schema.enum.filter((word) => word !== "yes" && word !== "no").map(String), text])];
    const unit = /^In (\S+),/.exec(main.description ?? "")?.[1];
    const drawn = schema.anyOf?.some(({ $ref }) => $ref?.endsWith("Distribution")) ? "Or a spread, as {uniform: [5, 15]} or {normal: [1.3, 0.2]}" : "";
    const title = [main.description, main.maximum === undefined ? "" : `From ${main.minimum} to ${main.maximum}`, drawn].filter(Boolean).join(". ");
    const input = choices
      ? element("select", {}, ...choices.map((word) => element("option", { value: word, selected: word === text }, word || (schema.default === undefined ? "" : `(${schema.default})`))))
      : element("input", { defaultValue: text, placeholder: schema.default === undefined ? "" : written(schema.default), title, spellcheck: false });
    const row = this.row(unit ? `${key} (${unit.replace("2", "²")})` : key, path, input, (typed) => {
      const thing = editor.plan.byKey.get(path.slice(0, -1).join("."));
      const isLiteral = isText || (!/^[[{"']/.test(typed) && !(key in NAMED && typed.includes(",")));
      if (thing && key === "name" && typed) editor.rename(thing, typed);
      else editor.change(() => [typed ? { do: "set", path, value: isLiteral ? written(typed) : /^[[{"']/.test(typed) ? typed : `[${typed}]` } : { do: "delete", path }]);
    });
    const names = key === "profile" ? Object.keys(keysOf(valueAt(editor.plan.tree, ["profiles"]))) : Object.hasOwn(NAMED, key) ? editor.plan.names(NAMED[key]) : [];
    if (names.length > 0) {
      input.setAttribute("list", `names-${path.join(".")}`);
      row.append(element("datalist", { id: `names-${path.join(".")}` }, ...names.slice(0, 300).map((name) => element("option", { value: name }))));
    }
    return row;
  }
}
