// Lines of equal travel time.

export const FIELD_UNIT = 0.05; // m of free walking, or 1/m of smoke; 0 is a wall
const STEEPEST = 8; // slowness; a greater step is between the two sides of a wall
const CORNER_X = [0, 1, 1, 0, 0];
const CORNER_Y = [0, 0, 1, 1, 0];

/**
 * Returns the metres of free walking between two contours.
 * @param {number[]} size of the plan, m
 */
export const contourStep = (size) => Math.max(1, Math.round(Math.max(...size) / 30));

/**
 * Adds those of a lattice to a path, by marching squares.
 * @param {CanvasPath} path
 * @param {{columns: number, spacing: number}} lattice
 * @param {ArrayLike<number>} values by node
 * @param {number} metresApart
 */
export function addContours(path, { columns, spacing }, values, metresApart) {
  const apart = metresApart / FIELD_UNIT;
  const corners = new Float32Array(5);
  for (let node = 0; node + columns + 1 < values.length; node++) {
    corners[0] = corners[4] = values[node];
    corners[1] = values[node + 1];
    corners[2] = values[node + columns + 1];
    corners[3] = values[node + columns];
    const low = Math.min(corners[0], corners[1], corners[2], corners[3]);
    const high = Math.max(corners[0], corners[1], corners[2], corners[3]);
    if (low <= 0 || node % columns === columns - 1 || (high - low) * FIELD_UNIT > STEEPEST * spacing) continue;
    for (let level = Math.ceil((low - 0.5) / apart) * apart + 0.5; level < high; level += apart) {
      for (let k = 0, ends = 0; k < 4; k++) {
        if (corners[k] < level === corners[k + 1] < level) continue;
        const t = (level - corners[k]) / (corners[k + 1] - corners[k]);
        const x = ((node % columns) + CORNER_X[k] + t * (CORNER_X[k + 1] - CORNER_X[k])) * spacing;
        const y = (Math.floor(node / columns) + CORNER_Y[k] + t * (CORNER_Y[k + 1] - CORNER_Y[k])) * spacing;
        if (ends++ % 2 === 0) path.moveTo(x, y);
        else path.lineTo(x, y);
      }
    }
  }
}
