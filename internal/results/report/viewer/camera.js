// Zoom and pan, shared by all the plans on the page.

const MARGIN = 26; // px round the plan, for names and the scale bar

export class Camera {
  /**
   * @param {[number, number]} size of the plan, m
   * @param {boolean} turned the plan's y axis points to the right
   */
  constructor(size, turned = false) {
    this.size = size;
    this.turned = turned;
    this.zoom = 1;
    this.x = size[0] / 2;
    this.y = size[1] / 2;
  }

  fit() {
    [this.zoom, this.x, this.y] = [1, this.size[0] / 2, this.size[1] / 2];
  }

  /**
   * Returns the pixels to a metre at which something of a size just fits.
   * @param {HTMLElement} canvas
   * @param {number[]} size m
   */
  fitting(canvas, size) {
    const [across, up] = this.turned ? size.toReversed() : size;
    return Math.max(1e-3, Math.min((canvas.clientWidth - 2 * MARGIN) / across, (canvas.clientHeight - 2 * MARGIN) / up));
  }

  /**
   * Returns the pixels to a metre.
   * @param {HTMLElement} canvas
   */
  scale(canvas) {
    return this.zoom * this.fitting(canvas, this.size);
  }

  /**
   * Shows a box with some floor round it.
   * @param {HTMLElement} canvas
   * @param {number[]} box left, bottom, right and top, m
   */
  frame(canvas, [left, bottom, right, top]) {
    const around = 12; // m
    this.zoom = Math.max(1, this.fitting(canvas, [right - left + around, top - bottom + around]) / this.fitting(canvas, this.size));
    if (this.zoom === 1) this.fit();
    else [this.x, this.y] = [(left + right) / 2, (bottom + top) / 2];
  }

  /**
   * @param {HTMLElement} canvas
   * @param {number} x m
   * @param {number} y m
   * @returns {[number, number]} px
   */
  toScreen(canvas, x, y) {
    const scale = this.scale(canvas);
    const [right, up] = this.turned ? [y - this.y, this.x - x] : [x - this.x, y - this.y];
    return [canvas.clientWidth / 2 + right * scale, canvas.clientHeight / 2 - up * scale];
  }

  /**
   * @param {HTMLElement} canvas
   * @param {number} x px
   * @param {number} y px
   * @returns {[number, number]} m
   */
  toPlan(canvas, x, y) {
    const scale = this.scale(canvas);
    const [right, up] = [(x - canvas.clientWidth / 2) / scale, (canvas.clientHeight / 2 - y) / scale];
    return this.turned ? [this.x - up, this.y + right] : [this.x + right, this.y + up];
  }

  /**
   * Moves as seen on the screen.
   * @param {number} right m
   * @param {number} up m
   */
  pan(right, up) {
    if (this.turned) this.moveTo(this.x - up, this.y + right);
    else this.moveTo(this.x + right, this.y + up);
  }

  /**
   * @param {number} x m
   * @param {number} y m
   */
  moveTo(x, y) {
    this.x = Math.min(Math.max(x, 0), this.size[0]);
    this.y = Math.min(Math.max(y, 0), this.size[1]);
  }

  /** @param {number} zoom */
  allowedZoom(zoom) {
    return Math.min(Math.max(zoom, 1), Math.max(...this.size));
  }

  /**
   * Zooms so that a point of the plan stays where it is.
   * @param {number} factor
   * @param {[number, number]} point m
   */
  zoomBy(factor, [x, y] = [this.x, this.y]) {
    const zoom = this.allowedZoom(this.zoom * factor);
    this.moveTo(x + ((this.x - x) * this.zoom) / zoom, y + ((this.y - y) * this.zoom) / zoom);
    this.zoom = zoom;
  }
}
