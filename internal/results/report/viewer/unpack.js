// Reads the recording that the page carries.

/** @import {Report, Span} from "./types.js" */

/**
 * @param {string} base64
 * @returns {Uint8Array<ArrayBuffer>}
 */
export function bytesOf(base64) {
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  return bytes;
}

/**
 * @param {string} base64
 * @returns {Promise<{report: Report, spans: Uint8Array}>}
 */
export async function unpack(base64) {
  const stream = new Blob([bytesOf(base64)]).stream().pipeThrough(new DecompressionStream("gzip"));
  const data = await new Response(stream).arrayBuffer();
  const length = new DataView(data).getUint32(0, true);
  return { report: JSON.parse(new TextDecoder().decode(new Uint8Array(data, 4, length))), spans: new Uint8Array(data, 4 + length) };
}

/**
 * Decodes zigzag varints, and undoes the differences between numbers that lie stride apart.
 * @param {Uint8Array} spans
 * @param {Span} span
 * @param {number} stride
 * @returns {Int32Array}
 */
export function sums(spans, span, stride) {
  const values = new Int32Array(span.length);
  let count = 0;
  for (let at = span.offset; at < span.offset + span.length; count++) {
    let zigzag = 0;
    for (let shift = 0, more = true; more; shift += 7, at++) {
      zigzag |= (spans[at] & 127) << shift;
      more = spans[at] > 127;
    }
    values[count] = ((zigzag >>> 1) ^ -(zigzag & 1)) + (count >= stride ? values[count - stride] : 0);
  }
  return values.subarray(0, count);
}
