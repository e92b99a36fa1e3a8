// Draws the vertices of solids.js with WebGL.

import { sharpen } from "./drawing.js";
import { VERTEX } from "./solids.js";

const VERTEX_SHADER = `#version 300 es
layout(location = 0) in vec4 corner;
layout(location = 1) in vec4 colour;
layout(location = 2) in vec4 place; // of a copy: x, y, the height of its floor, and its radius
layout(location = 3) in vec4 look;  // its colour and height
uniform mat4 projection;
uniform float spread;
out vec4 shade;
out vec3 spot;
void main() {
  spot = vec3(corner.xy * place.w + place.xy, corner.z + place.z);
  shade = vec4(colour.rgb * look.rgb, colour.a);
  gl_Position = projection * vec4(spot.xy, spot.z * spread + corner.w * look.a, 1);
}`;

const FRAGMENT_SHADER = `#version 300 es
precision highp float;
in vec4 shade;
in vec3 spot;
uniform float ceiling;  // above which floors are cut away
uniform vec3 section;   // a line in plan, before which all is cut away
uniform vec4 smokeFrame; // from metres to the texture; zero for what is no smoke
uniform sampler2D smoke;
out vec4 pixel;
void main() {
  if (spot.z > ceiling || dot(spot.xy, section.xy) > section.z) discard;
  float opacity = shade.a * (smokeFrame.x > 0.0 ? texture(smoke, spot.xy * smokeFrame.xy + smokeFrame.zw).r : 1.0);
  pixel = vec4(shade.rgb * opacity, opacity);
}`;

/** @typedef {{buffer: WebGLBuffer, count: number}} Batch */

export class Renderer {
  /**
   * Returns none if the browser has no WebGL 2.
   * @param {HTMLCanvasElement} canvas
   * @returns {Renderer | undefined}
   */
  static on(canvas) {
    const gl = canvas.getContext("webgl2", { alpha: false, preserveDrawingBuffer: true });
    const program = gl?.createProgram();
    if (!gl || !program) return undefined;
    for (const [type, source] of /** @type {[number, string][]} */ ([[gl.VERTEX_SHADER, VERTEX_SHADER], [gl.FRAGMENT_SHADER, FRAGMENT_SHADER]])) {
      const shader = gl.createShader(type);
      if (!shader) return undefined;
      gl.shaderSource(shader, source);
      gl.compileShader(shader);
      gl.attachShader(program, shader);
    }
    gl.linkProgram(program);
    return gl.getProgramParameter(program, gl.LINK_STATUS) ? new Renderer(canvas, gl, program) : undefined;
  }

  /**
   * @param {HTMLCanvasElement} canvas
   * @param {WebGL2RenderingContext} gl
   * @param {WebGLProgram} program
   */
  constructor(canvas, gl, program) {
    this.canvas = canvas;
    this.gl = gl;
    this.uniforms = Object.fromEntries(["projection", "spread", "ceiling", "section", "smokeFrame"].map((name) => [name, gl.getUniformLocation(program, name)]));
    this.copies = this.batch([]);
    gl.useProgram(program);
    gl.enable(gl.DEPTH_TEST);
    gl.enable(gl.BLEND);
    gl.blendFunc(gl.ONE, gl.ONE_MINUS_SRC_ALPHA);
    gl.bindTexture(gl.TEXTURE_2D, gl.createTexture());
    gl.pixelStorei(gl.UNPACK_ALIGNMENT, 1);
    gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_MIN_FILTER, gl.LINEAR);
    for (const axis of [gl.TEXTURE_WRAP_S, gl.TEXTURE_WRAP_T]) gl.texParameteri(gl.TEXTURE_2D, axis, gl.CLAMP_TO_EDGE);
    for (const location of [2, 3]) gl.vertexAttribDivisor(location, 1);
  }

  /**
   * Stores vertices, in an earlier batch if one is given.
   * @param {ArrayLike<number>} numbers
   * @param {Batch} [earlier]
   * @returns {Batch}
   */
  batch(numbers, earlier) {
    const { gl } = this;
    const buffer = earlier?.buffer ?? gl.createBuffer();
    gl.bindBuffer(gl.ARRAY_BUFFER, buffer);
    gl.bufferData(gl.ARRAY_BUFFER, Float32Array.from(numbers), earlier ? gl.DYNAMIC_DRAW : gl.STATIC_DRAW);
    return { buffer, count: numbers.length / VERTEX };
  }

  /** @param {{projection: Float32Array, spread: number, ceiling: number, section: number[]}} scene */
  begin({ projection, spread, ceiling, section }) {
    const { gl, canvas, uniforms } = this;
    sharpen(canvas);
    gl.viewport(0, 0, canvas.width, canvas.height);
    gl.depthMask(true);
    gl.clearColor(1, 1, 1, 1);
    gl.clear(gl.COLOR_BUFFER_BIT | gl.DEPTH_BUFFER_BIT);
    gl.uniformMatrix4fv(uniforms.projection, false, projection);
    gl.uniform1f(uniforms.spread, spread);
    gl.uniform1f(uniforms.ceiling, ceiling);
    gl.uniform3fv(uniforms.section, section);
  }

  /**
   * @param {Batch} batch
   * @param {number} first of its two attributes
   */
  #bind({ buffer }, first) {
    const { gl } = this;
    gl.bindBuffer(gl.ARRAY_BUFFER, buffer);
    for (const half of [0, 1]) {
      gl.enableVertexAttribArray(first + half);
      gl.vertexAttribPointer(first + half, 4, gl.FLOAT, false, 4 * VERTEX, 16 * half);
    }
  }

  /**
   * Draws solid copies of a shape. Call it before all that can be seen through.
   * @param {Batch} shape
   * @param {number[]} copies a place and a look for each
   */
  drawCopies(shape, copies) {
    const { gl } = this;
    this.copies = this.batch(copies, this.copies);
    this.#bind(shape, 0);
    this.#bind(this.copies, 2);
    if (copies.length > 0) gl.drawArraysInstanced(gl.TRIANGLES, 0, shape.count, this.copies.count);
    gl.disableVertexAttribArray(2);
    gl.disableVertexAttribArray(3);
    gl.vertexAttrib4f(2, 0, 0, 0, 1);
    gl.vertexAttrib4f(3, 1, 1, 1, 1);
    gl.depthMask(false);
  }

  /**
   * @param {Batch} batch
   * @param {boolean} asLines
   */
  draw(batch, asLines = false) {
    this.#bind(batch, 0);
    if (batch.count > 0) this.gl.drawArrays(asLines ? this.gl.LINES : this.gl.TRIANGLES, 0, batch.count);
  }

  /**
   * @param {Batch} sheets
   * @param {{columns: number, rows: number, spacing: number}} field
   * @param {Uint8Array} opacities by node
   */
  drawSmoke(sheets, { columns, rows, spacing }, opacities) {
    const { gl } = this;
    gl.texImage2D(gl.TEXTURE_2D, 0, gl.R8, columns, rows, 0, gl.RED, gl.UNSIGNED_BYTE, opacities);
    gl.uniform4f(this.uniforms.smokeFrame, 1 / (columns * spacing), 1 / (rows * spacing), 0.5 / columns, 0.5 / rows);
    this.draw(sheets);
    gl.uniform4f(this.uniforms.smokeFrame, 0, 0, 0, 0);
  }
}
