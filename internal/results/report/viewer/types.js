// The shapes of the data, as package recording and package maps write them.

/**
 * @typedef {{offset: number, length: number}} Span
 * @typedef {{from: number, goal: number, level: number}} Stage
 * @typedef {{id: number, group: number, speed: number, radius: number, started: number, ended: number, exit: number,
 *   distance: number, jamTime: number, dose: number, incapacitated: number, stages: Stage[], first: number, track: Span,
 *   heights?: Span, lostTime?: number, outline?: [number, number][], facings?: number[]}} Person
 * @typedef {{goal: number, level: number, spacing: number, columns: number, rows: number, times: number[] | null, values: Span}} Field
 * @typedef {{label: string, status: string, duration: number, interval: number, groups: string[], goals: string[] | null,
 *   exits: string[] | null, people: Person[] | null, fields: Field[] | null, closures?: Closure[], maps?: StoredMap[]}} Run
 * @typedef {{name: string, from: number, closed: boolean}} Closure
 * @typedef {{key: string, title: string, names: string[], colours: string[], classes: string[]}} StoredMap
 * @typedef {{name: string, run: number, level: number, box: number[], time: number}} Spot
 * @typedef {{name: string, kind: string, lines: number[], heights?: number[], closed?: boolean}} Mark
 * @typedef {{z: number, floor: number[], walls: number[] | null, marks: Mark[] | null, shares: string,
 *   floorHeights?: number[], wallHeights?: number[]}} Level
 * @typedef {{origin: [number, number], size: [number, number], levels: Level[], cell: number, columns: number, rows: number,
 *   densityRadius: number, influenceRadius: number}} Plan
 * @typedef {{name: string, points: [number, number][] | null, dots: boolean, reference: boolean, band: [number, number][] | null}} Series
 * @typedef {{title: string, x: string, y: string, timed: boolean, series: Series[] | null, categories?: string[]}} Chart
 * @typedef {{charts: Chart[] | null, plan: Plan | null, runs: Run[] | null}} Report
 * @typedef {{key: string, title: string, unit: string, quantity: string, limits: number[] | null, graded: boolean, summed: boolean}} MapKind
 */

/**
 * Somebody at one moment.
 * @typedef {{index: number, person: Person, facing: number, goal: number, level: number, x: number, y: number, speed: number}} Walker
 */

/**
 * What the controls say.
 * @typedef {{time: number, level: number, colour: string, map: MapKind | undefined, filter: string, window: number,
 *   stored: string, spot: Spot | undefined, field: string, trails: boolean, names: boolean, chosen: number}} View
 */

export {};
