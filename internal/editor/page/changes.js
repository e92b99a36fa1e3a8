// Turns what is done on the plan into changes to the file.

import { distance, mapped, plus, rounded } from "./geometry.js";
import { singular } from "./plan.js";
import { keysOf, written } from "./values.js";

/** @import {Plan, Thing} from "./plan.js" */
/** @import {Change, Geometry, Path, Point, Value} from "./types.js" */

/** The keys whose values name other things. */
const REFERENCES = ["in", "goal", "goto", "sweep", "open", "close", "one_way", "exits", "lift"];

/**
 * Returns the keys that hold a geometry, in the file's coordinates.
 * @param {Plan} plan
 * @param {Geometry} local
 * @param {{form?: string, ends?: number[]}} how the shape is written, and the heights of a flight's ends
 * @returns {Record<string, unknown>}
 */
function keysFor(plan, local, { form, ends = [0, 0] }) {
  const { shape, line, at, across } = mapped(local, (point) => /** @type {Point} */ (plus(point, plan.origin).map(rounded)));
  /** @type {Record<string, unknown>} */
  const keys = { line: line ?? undefined, at: at ?? undefined };
  if (shape && form === "circle") {
    const [[ring]] = shape;
    const centre = /** @type {Point} */ ([0, 1].map((axis) => ring.reduce((sum, point) => sum + point[axis], 0) / ring.length));
    keys.shape = { circle: [...centre, distance(centre, ring[0])].map(rounded) };
  } else if (shape && form === "wkt") {
    const polygons = shape.map((rings) => `(${rings.map((ring) => `(${[...ring, ring[0]].map((point) => point.join(" ")).join(", ")})`).join(", ")})`);
    keys.shape = polygons.length > 1 ? `MULTIPOLYGON (${polygons.join(", ")})` : `POLYGON ${polygons[0]}`;
  } else if (shape && form !== "file") {
    keys.shape = shape[0][0];
  }
  if (across) {
    const edge = (/** @type {number} */ end) => (across.at(-end) ?? []).map((point) => [...point, rounded(ends[end])]);
    Object.assign(keys, { from: edge(0), via: across.length > 2 ? across.slice(1, -1) : undefined, to: edge(1) });
  }
  return Object.fromEntries(Object.entries(keys).filter(([, value]) => value !== undefined));
}

/**
 * @param {Plan} plan
 * @param {Thing} thing
 * @param {Geometry} geometry
 * @returns {Change[]}
 */
export function reshape(plan, thing, geometry) {
  const isLonePoint = Array.isArray(thing.keys.at) && typeof thing.keys.at[0] === "string";
  return Object.entries(keysFor(plan, geometry, thing.source))
    .map(([key, value]) => ({ do: "set", path: [...thing.path, key], value: written(key === "at" && isLonePoint && Array.isArray(value) ? value[0] : value), lengths: true }));
}

/**
 * Adds something on a floor. All but obstacles get a name.
 * @param {Plan} plan
 * @param {string} section
 * @param {number} z m
 * @param {Geometry} geometry
 * @param {Record<string, unknown>} more keys
 * @param {number[]} [ends] the heights of a flight's
 * @returns {Change}
 */
export function add(plan, section, z, geometry, more = {}, ends = undefined) {
  const name = section === "obstacles" ? undefined : plan.freeName(singular(section));
  return { do: "append", path: [section], value: written({ name, z: z === 0 || ends ? undefined : z, ...keysFor(plan, geometry, { ends }), ...more }) };
}

/**
 * The last go first, so that the places of the others hold.
 * @param {Thing[]} things
 * @returns {Change[]}
 */
export const remove = (things) => things.toSorted((a, b) => Number(b.path.at(-1)) - Number(a.path.at(-1))).map(({ path }) => ({ do: "delete", path }));

/**
 * Visits each name that stands for another thing.
 * @param {Value | undefined} value
 * @param {Path} path
 * @param {(name: string, path: Path) => void} visit
 */
function eachReference(value, path, visit) {
  if (typeof value === "string" && REFERENCES.includes(String(path.findLast((step) => typeof step === "string")))) visit(value, path);
  if (Array.isArray(value)) value.forEach((item, k) => eachReference(item, [...path, k], visit));
  for (const [key, inner] of Object.entries(keysOf(value))) eachReference(inner, [...path, key], visit);
}

/**
 * Renames something, also where it is referred to, unless another place has the old name too.
 * @param {Plan} plan
 * @param {Thing} thing
 * @param {string} name
 * @returns {Change[]}
 */
export function rename(plan, thing, name) {
  const set = (/** @type {Path} */ path, /** @type {string} */ text) => /** @type {Change} */ ({ do: "set", path, value: written(text) });
  const isPlace = (/** @type {Thing} */ { section }) => !["crowds", "sources", "obstacles", "hazards"].includes(section);
  const { name: old, copies } = thing.source;
  const changes = [set([...thing.path, "name"], name)];
  if (!old || !isPlace(thing) || plan.things.some((other) => other !== thing && isPlace(other) && other.source.name === old)) return changes;
  const endings = new Map(["", ...copies.map(({ suffix }) => suffix)].map((ending) => [old + ending, ending]));
  eachReference(plan.tree, [], (found, path) => endings.has(found) && changes.push(set(path, name + endings.get(found))));
  return changes;
}

/**
 * What has been copied. Its heights count from the floor that it was on.
 * @typedef {{section: string, keys: Record<string, Value>, geometry: Geometry, form: string, ends: number[], suffix: string}} Clip
 */

/**
 * @param {Thing[]} things
 * @param {number} z m
 * @returns {Clip[]}
 */
export function copy(things, z) {
  return things.map((thing) => {
    const { suffix } = thing.placeAt(z) ?? thing.places[0];
    const ends = thing.places.filter((place) => place.suffix === suffix).map((place) => place.z - z);
    return { section: thing.section, keys: thing.keys, geometry: thing.geometry, form: thing.source.form, ends, suffix: thing.path.length > 2 ? suffix : "" };
  });
}

/**
 * Adds copies under new names. Those that refer to each other go on doing so.
 * @param {Plan} plan
 * @param {Clip[]} clips
 * @param {number} z m
 * @param {Point} shift
 * @returns {Change[]}
 */
export function paste(plan, clips, z, shift) {
  /** @type {Map<string, string>} */
  const names = new Map();
  for (const { keys: { name } } of clips) {
    if (typeof name === "string" && !names.has(name)) names.set(name, plan.freeName(name.replace(/-[a-z]$/, ""), [...names.values()]));
  }
  const known = new Set(plan.names(["rooms", "areas", "exits"]));
  return clips.map(({ section, keys, geometry, form, ends, suffix }) => {
    /** @type {(value: Value, key: string) => Value} */
    const renamed = (value, key) => {
      if (Array.isArray(value)) return value.map((item) => renamed(item, key));
      if (typeof value !== "string") return value && Object.fromEntries(Object.entries(value).map(([inner, item]) => [inner, renamed(item, inner)]));
      if (key !== "name" && !REFERENCES.includes(key)) return value;
      return names.get(value) ?? (known.has(value + suffix) ? value + suffix : value);
    };
    const placed = keysFor(plan, mapped(geometry, (point) => plus(point, shift)), { form, ends: ends.map((end) => end + z) });
    const hasHeight = z !== 0 && !geometry.across && !keys.in && section !== "lifts";
    return { do: "append", path: [section], value: written({ ...keysOf(renamed(keys, "")), z: hasHeight ? z : undefined, ...placed }) };
  });
}
