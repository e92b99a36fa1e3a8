// Zoom and pan, shared by all the plans on the page.

/** @import {Plan} from "./types.js" */

const MARGIN = 26; // px round the plan, for names and the scale bar

export class Camera {
  /** @param {Plan} plan */
  constructor(plan) {
    this.size = plan.size;
    this.zoom = 1;
    this.x = this.size[0] / 2;
    this.y = this.size[1] / 2;
  }

  fit() {
    [this.zoom, this.x, this.y] = [1, this.size[0] / 2, this.size[1] / 2];
  }

  /**
   * Returns the pixels to a metre.
   * @param {HTMLElement} canvas
   */
  scale(canvas) {
    return this.zoom * Math.max(1e-3, Math.min((canvas.clientWidth - 2 * MARGIN) / this.size[0], (canvas.clientHeight - 2 * MARGIN) / this.size[1]));
  }

  /**
   * @param {HTMLElement} canvas
   * @param {number} x m
   * @param {number} y m
   * @returns {[number, number]} px
   */
  toScreen(canvas, x, y) {
    const scale = this.scale(canvas);
    return [canvas.clientWidth / 2 + (x - this.x) * scale, canvas.clientHeight / 2 - (y - this.y) * scale];
  }

  /**
   * @param {HTMLElement} canvas
   * @param {number} x px
   * @param {number} y px
   * @returns {[number, number]} m
   */
  toPlan(canvas, x, y) {
    const scale = this.scale(canvas);
    return [this.x + (x - canvas.clientWidth / 2) / scale, this.y - (y - canvas.clientHeight / 2) / scale];
  }

  /**
   * @param {number} right m
   * @param {number} up m
   */
  pan(right, up) {
    this.x = Math.min(Math.max(this.x + right, 0), this.size[0]);
    this.y = Math.min(Math.max(this.y + up, 0), this.size[1]);
  }

  /**
   * Zooms so that a point of the plan stays where it is.
   * @param {number} factor
   * @param {[number, number]} point m
   */
  zoomBy(factor, [x, y] = [this.x, this.y]) {
    const zoom = Math.min(Math.max(this.zoom * factor, 1), Math.max(...this.size));
    this.pan((x - this.x) * (1 - this.zoom / zoom), (y - this.y) * (1 - this.zoom / zoom));
    this.zoom = zoom;
  }
}
