// The values of the file, and their text.

/** @import {Path, Value} from "./types.js" */

/**
 * @param {Value | undefined} value
 * @returns {Record<string, Value>}
 */
export const keysOf = (value) => (value && typeof value === "object" && !Array.isArray(value) ? value : {});

/**
 * @param {Value | undefined} tree
 * @param {Path} path
 * @returns {Value | undefined}
 */
export function valueAt(tree, path) {
  return path.reduce((value, step) => {
    if (Array.isArray(value)) return value[Number(step)];
    return Object.hasOwn(keysOf(value), step) ? keysOf(value)[step] : undefined;
  }, tree);
}

/**
 * Writes a value as YAML on one line.
 * @param {unknown} value
 * @returns {string}
 */
export function written(value) {
  if (Array.isArray(value)) return `[${value.map(written).join(", ")}]`;
  if (value && typeof value === "object") {
    return `{${Object.entries(value).filter(([, inner]) => inner !== undefined).map(([key, inner]) => `${written(key)}: ${written(inner)}`).join(", ")}}`;
  }
  if (typeof value !== "string") return String(value);
  return /^-?[\p{L}\p{N}_.]([\p{L}\p{N}_ ./%°+-]*[\p{L}\p{N}_%])?$/u.test(value) && !/^null$/i.test(value) ? value : JSON.stringify(value);
}

/** @type {Record<string, number>} */
const METRES = { "": 1, m: 1, cm: 0.01, mm: 0.001, ft: 0.3048, in: 0.0254 };

/**
 * Reads lengths such as "2.4", "90 cm" or "9 x 7.6". It returns none for other text.
 * @param {string} text
 * @returns {number[] | undefined} m
 */
export function lengthsIn(text) {
  const lengths = text.split(/[x×;*]/i).map((part) => {
    const [, number, unit] = /^\s*(-?\d*[.,]?\d+)\s*([a-z]*)\s*$/i.exec(part) ?? [];
    return number ? Number(number.replace(",", ".")) * METRES[unit.toLowerCase()] : NaN;
  });
  return lengths.every(Number.isFinite) ? lengths : undefined;
}
