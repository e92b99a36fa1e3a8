// What is placed in the file, ready to be drawn and picked.

import { areaOf, boxOf, closest, distance, edgesOf, holds, mapped, minus, outlineOf, pointsOf, pointWithin, ringsOf, rounded, runsOf, sidesOf } from "./geometry.js";
import { keysOf, valueAt } from "./values.js";

/** @import {Geometry, Point, State, Value, Written} from "./types.js" */

const SAME_HEIGHT = 1e-3; // m
const LARGEST_LANDING = 25; // m²

/** @type {Record<string, string>} */
const SINGULAR = { seating: "seating", gates: "gate line", counters: "counter line" };

/** @param {string} section */
export const singular = (section) => SINGULAR[section] ?? section.replace(/s$/, "");

export class Thing {
  /**
   * @param {Written} source
   * @param {Value} tree
   * @param {Point} origin from which the page measures, since a canvas cannot draw at map coordinates
   */
  constructor(source, tree, origin) {
    this.source = source;
    this.path = source.path;
    this.key = source.path.join(".");
    this.section = source.section;
    this.keys = keysOf(valueAt(tree, source.path));
    /** @type {Geometry} */
    this.geometry = mapped(source, (point) => minus(point, origin));
    this.points = pointsOf(this.geometry);
    this.rings = ringsOf(this.geometry);
    this.box = boxOf(this.points);
    this.area = areaOf(this.geometry);
    this.outline = outlineOf(this.geometry);
    /** @type {Point | undefined} */
    this.middle = this.rings.length > 0 ? pointWithin(this.rings) : undefined;
    /** Each height at which it shows, with the ending of its name there. */
    this.places = source.copies.flatMap(({ z, suffix }) => (source.across ? source.ends : [0]).map((end) => ({ z: rounded(z + end), suffix })));
    /** @type {Thing | undefined} the room or area that it fills */
    this.host = undefined;
    this.tagRow = 0; // among those in one host
  }

  get label() {
    return this.source.name || `${singular(this.section)} ${Number(this.path.at(-1)) + 1}`;
  }

  /** Its shape is in another file, or it has none of its own. */
  get isFixed() {
    return this.source.form === "file" || this.points.length === 0;
  }

  get isOpening() {
    return ["doors", "exits", "lifts"].includes(this.section) && this.geometry.line?.length === 2;
  }

  /** @param {number} z m */
  placeAt(z) {
    return this.section === "lifts" ? this.places[0] : this.places.find((place) => Math.abs(place.z - z) < SAME_HEIGHT);
  }

  /**
   * Returns where the tag of something in a room is drawn.
   * @param {number} scale px/m
   * @returns {Point | undefined}
   */
  tagAt(scale) {
    const middle = this.host?.middle;
    return middle && [middle[0], middle[1] - (12 + 16 * this.tagRow) / scale];
  }
}

export class Plan {
  /**
   * @param {State} state
   * @param {Point} origin
   */
  constructor(state, origin) {
    this.tree = state.tree;
    this.origin = origin;
    this.things = (state.things ?? []).map((source) => new Thing(source, state.tree, origin));
    this.byKey = new Map(this.things.map((thing) => [thing.key, thing]));
    /** @type {Map<number, Thing[]>} */
    this.floors = new Map();
    /** @type {Map<number, {ends: Point[], thing: Thing}[]>} */
    this.walls = new Map();
    this.#findHosts();
    this.heights = [...new Set(this.things.filter(({ section }) => section !== "lifts").flatMap(({ places }) => places.map(({ z }) => z)))].sort((a, b) => a - b);
  }

  #findHosts() {
    /** @type {Map<string, {host: Thing, places: Thing["places"], guests: number}>} */
    const named = new Map();
    for (const host of this.things.filter(({ section, source }) => source.name && (section === "rooms" || section === "areas"))) {
      named.set(`${host.path.slice(0, -2)}/${host.source.name}`, { host, places: host.places, guests: 0 });
      for (const place of host.places) named.set(`/${host.source.name}${place.suffix}`, { host, places: [place], guests: 0 });
    }
    for (const thing of this.things.filter(({ source }) => source.in)) {
      const found = named.get(`${thing.path.slice(0, -2)}/${thing.source.in}`) ?? named.get(`/${thing.source.in}`);
      if (found) Object.assign(thing, { host: found.host, places: found.places, tagRow: found.guests++ });
    }
  }

  /** @param {number} z m */
  on(z) {
    if (!this.floors.has(z)) this.floors.set(z, this.things.filter((thing) => thing.placeAt(z)));
    return this.floors.get(z) ?? [];
  }

  /**
   * Returns the rooms of the next floor down, and of any landings on the way.
   * @param {number} z m
   */
  below(z) {
    /** @type {Thing[]} */
    const rooms = [];
    for (const lower of this.heights.filter((height) => height < z - SAME_HEIGHT).reverse()) {
      rooms.push(...this.on(lower).filter(({ section }) => section === "rooms" || section === "stairs"));
      if (rooms.some(({ area }) => area > LARGEST_LANDING)) break;
    }
    return rooms;
  }

  /**
   * Returns the straight runs of wall in which a door can be put. Loose walls come first, since they must be cut for it.
   * @param {number} z m
   */
  wallsOn(z) {
    if (!this.walls.has(z)) {
      const of = (/** @type {string} */ wanted) => this.on(z).filter(({ section }) => section === wanted);
      this.walls.set(z, [
        ...of("obstacles").flatMap((thing) => sidesOf(thing.geometry.line ?? [], false).map((ends) => ({ ends, thing }))),
        ...of("rooms").flatMap((thing) => thing.rings.flatMap(runsOf).map((ends) => ({ ends, thing }))),
      ]);
    }
    return this.walls.get(z) ?? [];
  }

  /**
   * Returns what lies at a point, the likeliest first: tags and lines before shapes, and small shapes before large.
   * @param {number} z m
   * @param {Point} point
   * @param {number} scale px/m
   */
  pick(z, point, scale) {
    const reach = 7 / scale;
    /** @param {Thing} thing */
    const rank = (thing) => {
      const [tag, [left, bottom, right, top]] = [thing.tagAt(scale), thing.box];
      if (tag) return Math.abs(tag[0] - point[0]) < 5 * reach && Math.abs(tag[1] - point[1]) < 1.2 * reach ? -1 : Infinity;
      if (point[0] < left - reach - 0.2 || point[0] > right + reach + 0.2 || point[1] < bottom - reach - 0.2 || point[1] > top + reach + 0.2) return Infinity;
      if (thing.geometry.at?.some((person) => distance(person, point) < Math.max(0.2, reach))) return -1;
      if (thing.rings.length > 0) return holds(thing.rings, point) ? thing.area + (thing.section === "rooms" ? 1e9 : 0) : Infinity;
      const gap = Math.min(...edgesOf(thing.geometry).map((edge) => distance(closest(edge, point), point)));
      return gap < reach ? gap - (thing.isOpening ? 2e3 : 1e3) : Infinity;
    };
    return this.on(z).map((thing) => ({ thing, rank: rank(thing) })).filter(({ rank }) => rank < Infinity).sort((a, b) => a.rank - b.rank).map(({ thing }) => thing);
  }

  /**
   * Returns the names in some sections, as goals and events know them.
   * @param {string[]} sections
   */
  names(sections) {
    const named = this.things.filter(({ section, source }) => source.name && sections.includes(section));
    return [...new Set(named.flatMap(({ source }) => source.copies.map(({ suffix }) => source.name + suffix)))];
  }

  /**
   * Returns a name that nothing has. It ends in letters, since things without a name are numbered.
   * @param {string} stem
   * @param {string[]} alsoTaken
   */
  freeName(stem, alsoTaken = []) {
    const taken = new Set([...this.things.map(({ source }) => source.name), ...alsoTaken]);
    /** @type {(n: number) => string} */
    const letters = (n) => (n < 26 ? "" : letters(Math.floor(n / 26) - 1)) + String.fromCharCode(97 + (n % 26));
    let n = 0;
    while (taken.has(`${stem}-${letters(n)}`)) n++;
    return `${stem}-${letters(n)}`;
  }
}
