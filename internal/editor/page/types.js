// The shapes of the data, as package editor writes them.

/**
 * @typedef {[number, number]} Point m
 * @typedef {(string | number)[]} Path
 * @typedef {Value[]} Values
 * @typedef {{[key: string]: Value}} Keys
 * @typedef {string | null | Values | Keys} Value of the file; every scalar is text
 * @typedef {{do: "set" | "append" | "delete", path: Path, value?: string, lengths?: boolean}} Change
 * @typedef {{shape: Point[][][] | null, line: Point[] | null, at: Point[] | null, across: Point[][] | null}} Geometry
 * @typedef {Geometry & {path: Path, section: string, name: string, in: string, copies: {z: number, suffix: string}[],
 *   form: string, ends: [number, number]}} Written
 * @typedef {{status: string, evacuation: number | null, findings: string[], current: boolean}} Result
 * @typedef {{version: number, file: string, text: string, saved: boolean, canUndo: boolean, canRedo: boolean,
 *   tree: Value, things: Written[] | null, results: Result[] | null}} State
 * @typedef {{message: string, line: number, doubt: boolean, path: Path | null}} Problem
 * @typedef {{version: number, z: number, problems: Problem[] | null, people: number, origin: Point, walls: number[] | null,
 *   field: {spacing: number, columns: number, values: number[]} | null}} Checked
 */

/**
 * A part of a JSON Schema.
 * @typedef {{$ref?: string, type?: string | string[], properties?: Record<string, Schema>, required?: string[], items?: Schema,
 *   additionalProperties?: Schema | false, anyOf?: Schema[], enum?: (string | boolean)[], default?: unknown, description?: string,
 *   minimum?: number, maximum?: number, pattern?: string, definitions?: Record<string, Schema>}} Schema
 */

/**
 * The pointer, in the plan.
 * @typedef {{at: Point, shift: boolean, free: boolean}} Pointer
 */

/**
 * What the pointer and the keys do. A press that moves is a drag; one that does not is a click.
 * @typedef {object} Tool
 * @property {() => string} hint
 * @property {(pointer: Pointer) => void} [hover]
 * @property {(pointer: Pointer) => void} [click]
 * @property {(pointer: Pointer) => void} [doubleClick]
 * @property {(from: Pointer) => boolean} [grab] false leaves the drag to pan the view
 * @property {(pointer: Pointer) => void} [drag]
 * @property {(pointer: Pointer) => void} [drop]
 * @property {(lengths: number[]) => void} [enter] with those that were typed, m
 * @property {() => boolean} [cancel] false if there was nothing under way
 * @property {(pen: import("../../results/report/viewer/drawing.js").Pen) => void} [draw] in metres
 * @property {() => Geometry[]} [measured] whose sides get their lengths
 */

export {};
