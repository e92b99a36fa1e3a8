// The camera of the view in space. It circles a point, with z up.

const FIELD_OF_VIEW = 0.55; // radians, from top to bottom

/** @type {(a: number[], b: number[]) => number} */
const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];

export class Orbit {
  /** @param {number[]} size of the plan, m; a long one is first seen from its side */
  constructor([across, deep]) {
    const aside = Math.min(0.5, Math.min(across, deep) / Math.max(across, deep));
    this.bearing = (across >= deep ? -Math.PI / 2 : 0) - aside; // of the eye from the target, radians from x
    this.elevation = 0.5;
    this.zoom = 1;
    /** From the middle of the building, m. */
    this.shift = [0, 0, 0];
  }

  /** Returns the unit vectors to the right, up and towards the eye. */
  get axes() {
    const [cos, sin, flat, steep] = [Math.cos(this.bearing), Math.sin(this.bearing), Math.cos(this.elevation), Math.sin(this.elevation)];
    return [[-sin, cos, 0], [-steep * cos, -steep * sin, flat], [flat * cos, flat * sin, steep]];
  }

  /**
   * @param {number} round radians
   * @param {number} up radians
   */
  turn(round, up) {
    this.bearing += round;
    this.elevation = Math.min(Math.max(this.elevation + up, -0.3), Math.PI / 2);
  }

  /**
   * @param {number} right m
   * @param {number} up m
   */
  pan(right, up) {
    const [across, upwards] = this.axes;
    this.shift = this.shift.map((value, k) => value + right * across[k] + up * upwards[k]);
  }

  /** @param {number} factor */
  zoomBy(factor) {
    this.zoom = Math.min(Math.max(this.zoom * factor, 0.3), 300);
  }

  /**
   * Returns how far off the eye must be to see all of a box round the target, m.
   * @param {number[]} size m
   * @param {number} aspect width over height
   */
  distanceFor(size, aspect) {
    const [right, up, back] = this.axes;
    const slope = 0.92 * Math.tan(FIELD_OF_VIEW / 2);
    let distance = 1;
    for (let corner = 0; corner < 8; corner++) {
      const at = size.map((length, k) => (((corner >> k) & 1) - 0.5) * length);
      distance = Math.max(distance, dot(at, back) + Math.max(Math.abs(dot(at, right)) / aspect, Math.abs(dot(at, up))) / slope);
    }
    return distance;
  }

  /**
   * Returns the projection, by columns, and the metres that the picture is high at the target.
   * @param {number[]} target m
   * @param {number} distance of the eye, m
   * @param {number} depth of the scene, m
   * @param {number} aspect
   */
  project(target, distance, depth, aspect) {
    const [right, up, back] = this.axes;
    const eye = target.map((value, k) => value + distance * back[k]);
    const [focal, near, far] = [1 / Math.tan(FIELD_OF_VIEW / 2), distance / 20, distance + 2 * depth];
    /** @type {(axis: number[], scale: number, more?: number) => number[]} */
    const row = (axis, scale, more = 0) => [...axis.map((value) => value * scale), more - scale * dot(axis, eye)];
    const rows = [row(right, focal / aspect), row(up, focal), row(back, (far + near) / (near - far), (2 * far * near) / (near - far)), row(back, -1)];
    return { matrix: Float32Array.from({ length: 16 }, (_, i) => rows[i % 4][i >> 2]), span: (2 * distance) / focal, eye };
  }
}
