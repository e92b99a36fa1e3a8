// Colours that stay distinct for colour-blind readers and in grey print.

/** @import {Run, Walker} from "./types.js" */

/** After Okabe and Ito. */
export const CATEGORIES = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#3b3b3b", "#8c6d31", "#7b52ab"];

/** From light to dark, for maps. */
export const RAMP = ["#fdf3c9", "#fbd98a", "#f6ac5c", "#e7774f", "#bf4a62", "#822f70", "#3c1a5b"];

const SPEED_LIMITS = [0, 0.2, 0.5, 0.8, 1.1];
const DOSE_LIMITS = [0, 0.03, 0.1, 0.3, 1];
const SPEED_COLOURS = ["#a8330b", "#e5892b", "#9aa5ab", "#4b9fd1", "#12508f"];

/**
 * Returns the colour of somebody at a speed.
 * @param {number} speed m/s
 */
export const speedColour = (speed) => SPEED_COLOURS[SPEED_LIMITS.findLastIndex((limit) => speed >= limit)];

/** Extinction coefficients, 1/m, that the legend shows. */
export const SMOKE_STEPS = [0.3, 1, 3, 10];

/**
 * Returns how opaque smoke is drawn, from 0 to 255.
 * @param {number} extinction 1/m
 */
export const smokeOpacity = (extinction) => Math.round((190 * extinction) / (extinction + 1.5));

/**
 * Returns the colour of one of so many steps of a map.
 * @param {number} step
 * @param {number} steps
 */
export const rampColour = (step, steps) => RAMP[Math.round((step * (RAMP.length - 1)) / (steps - 1))];

/**
 * Names the ranges between limits.
 * @param {number[]} limits
 * @returns {string[]}
 */
export function ranges(limits) {
  const text = limits.map((limit) => String(Number(limit.toFixed(2))));
  return text.map((low, i) => (i + 1 < text.length ? `${low}–${text[i + 1]}` : `${low}+`));
}

/**
 * How people are coloured.
 * @typedef {{title: string, names: string[], colours: string[], classOf: (walker: Walker) => number}} Colouring
 */

/**
 * @param {string} by speed, goal, crowd, exit or dose
 * @param {Run} run
 * @param {string[]} goals of all runs, so that they share their colours
 * @returns {Colouring}
 */
export function colouring(by, run, goals) {
  /** @type {(title: string, names: string[], classOf: Colouring["classOf"]) => Colouring} */
  const categories = (title, names, classOf) => ({ title, names, classOf, colours: names.map((_, i) => CATEGORIES[i % CATEGORIES.length]) });
  const exits = run.exits ?? [];
  const shared = (run.goals ?? []).map((goal) => goals.indexOf(goal));
  switch (by) {
    case "goal":
      return categories("Goal", goals, ({ goal }) => shared[goal]);
    case "crowd":
      return categories("Crowd", run.groups, ({ person }) => person.group);
    case "exit":
      return categories("Exit taken", [...exits, "none"], ({ person }) => (person.exit < 0 ? exits.length : person.exit));
    case "dose":
      return { title: "Dose at the end", names: ranges(DOSE_LIMITS), colours: SPEED_COLOURS.toReversed(), classOf: ({ person }) => DOSE_LIMITS.findLastIndex((limit) => person.dose >= limit) };
    default:
      return { title: "Speed (m/s)", names: ranges(SPEED_LIMITS), colours: SPEED_COLOURS, classOf: ({ speed }) => SPEED_LIMITS.findLastIndex((limit) => speed >= limit) };
  }
}
