// A picture under the plan, to draw over. It stays in the browser, and is never sent or saved to the file.

import { along, distance, geometryOf, minus, outlineOf, plus } from "./geometry.js";
import { ACCENT } from "./view.js";

/** @import {Pen} from "../../results/report/viewer/drawing.js" */
/** @import {Editor} from "./editor.js" */
/** @import {Point, Pointer} from "./types.js" */

/** @typedef {{blob: Blob, corner: Point, metres: number}} Placed its upper left corner in the file's coordinates, and the metres in a pixel */

/**
 * Makes one request of the browser's store, which lasts over a reload.
 * @param {(store: IDBObjectStore) => IDBRequest} ask
 * @returns {Promise<unknown>} undefined if the browser keeps nothing
 */
function stored(ask) {
  return new Promise((done) => {
    const opening = indexedDB.open("wayfield");
    opening.onupgradeneeded = () => opening.result.createObjectStore("pictures");
    opening.onerror = () => done(undefined);
    opening.onsuccess = () => {
      const request = ask(opening.result.transaction("pictures", "readwrite").objectStore("pictures"));
      request.onsuccess = () => done(request.result);
      request.onerror = () => done(undefined);
    };
  });
}

export class Tracing {
  /** @param {Editor} editor */
  constructor(editor) {
    this.editor = editor;
    /** @type {Map<number, Placed & {image: ImageBitmap}>} by floor */
    this.pictures = new Map();
    /** @type {Point[]} between which the distance is known */
    this.marks = [];
    /** @type {Point} */
    this.pointer = [0, 0];
  }

  async restore() {
    const kept = /** @type {[number, Placed][] | undefined} */ (await stored((store) => store.get(this.editor.state.file)));
    for (const [z, placed] of kept ?? []) this.pictures.set(z, { ...placed, image: await createImageBitmap(placed.blob) });
    this.editor.redraw();
  }

  #keep() {
    const kept = [...this.pictures].map(([z, { blob, corner, metres }]) => [z, { blob, corner, metres }]);
    void stored((store) => store.put(kept, this.editor.state.file));
    this.editor.refresh();
  }

  /**
   * Lays a picture over the view.
   * @param {Blob} blob
   */
  async load(blob) {
    const { editor } = this;
    const image = await createImageBitmap(blob).catch(() => undefined);
    if (!image) {
      editor.say("That picture cannot be read. Take a PNG, JPEG or WebP; for a PDF, a screenshot.");
      return;
    }
    const metres = (0.9 * Math.min(editor.canvas.clientWidth / image.width, editor.canvas.clientHeight / image.height)) / editor.scale;
    const corner = plus(editor.plan.origin, [editor.camera.x - (metres * image.width) / 2, editor.camera.y + (metres * image.height) / 2]);
    this.pictures.set(editor.z, { blob, image, corner, metres });
    this.#keep();
  }

  remove() {
    this.pictures.delete(this.editor.z);
    this.#keep();
  }

  hint() {
    if (!this.pictures.has(this.editor.z)) return "Choose a picture of this floor.";
    return this.marks.length < 2 ? "To scale the picture, click on two points whose distance you know. Drag to move it." : "Type the distance between them, and press Enter.";
  }

  /** @param {Pointer} pointer */
  hover({ at }) {
    this.pointer = at;
  }

  /** @param {Pointer} pointer */
  click({ at }) {
    this.marks = this.marks.length === 1 ? [this.marks[0], at] : [at];
  }

  /**
   * The first point stays where it is.
   * @param {number[]} lengths
   */
  enter([length]) {
    const [{ editor }, [a, b]] = [this, this.marks];
    const picture = this.pictures.get(editor.z);
    if (!picture || !b || !(length > 0) || distance(a, b) === 0) return;
    const [factor, fixed] = [length / distance(a, b), plus(a, editor.plan.origin)];
    Object.assign(picture, { corner: along(fixed, minus(picture.corner, fixed), factor), metres: picture.metres * factor });
    editor.camera.zoomBy(1 / factor, a);
    this.marks = [];
    this.#keep();
  }

  /** @param {Pointer} from */
  grab({ at }) {
    this.pointer = at;
    return this.pictures.has(this.editor.z);
  }

  /** @param {Pointer} pointer */
  drag({ at }) {
    const picture = this.pictures.get(this.editor.z);
    if (picture) picture.corner = plus(picture.corner, minus(at, this.pointer));
    this.pointer = at;
  }

  drop() {
    this.#keep();
  }

  cancel() {
    return this.marks.splice(0).length > 0;
  }

  measured() {
    return this.marks.length > 0 ? [geometryOf({ line: [this.marks[0], this.marks[1] ?? this.pointer] })] : [];
  }

  /** @param {Pen} pen */
  draw(pen) {
    for (const geometry of this.measured()) pen.stroke(outlineOf(geometry), { colour: ACCENT, width: 2, dash: [] });
  }

  /**
   * Draws this floor's picture over the floor's colour.
   * @param {Pen} pen
   */
  drawPicture({ context }) {
    const picture = this.pictures.get(this.editor.z);
    if (!picture) return;
    context.save();
    context.transform(picture.metres, 0, 0, -picture.metres, ...minus(picture.corner, this.editor.plan.origin));
    Object.assign(context, { globalAlpha: 0.5, globalCompositeOperation: "multiply" }).drawImage(picture.image, 0, 0);
    context.restore();
  }
}
