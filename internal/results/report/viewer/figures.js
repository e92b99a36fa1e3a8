// Draws the figures that only the printed page has.

import { Camera } from "./camera.js";
import { colouring } from "./colours.js";
import { byId, element, key } from "./dom.js";
import { spotOf } from "./sheets.js";
import { Stage } from "./stage.js";

/** @import {Player} from "./player.js" */
/** @import {Playback} from "./playback.js" */
/** @import {View} from "./types.js" */

const [MOST_QUEUES, MOST_FLOORS] = [4, 6];

/**
 * @param {Player} player
 * @param {Playback} playback
 * @param {Partial<View>} wanted
 * @param {string} caption
 */
function addFigure(player, playback, wanted, caption) {
  const camera = new Camera(player.plan.size, player.camera.turned);
  const stage = new Stage(player.plan, playback, camera);
  const view = { ...player.view, map: undefined, stored: "", spot: undefined, field: "", colour: "speed", trails: false, chosen: 0, ...wanted };
  const people = colouring(view.colour, playback.run, player.goals);
  const { title, names, colours } = playback.run.maps?.find((map) => map.key === view.stored) ?? people;
  stage.figure.classList.toggle("whole", !view.spot);
  stage.figure.append(key(title, names, colours));
  byId("figures", HTMLElement).append(stage.figure);
  if (view.spot) camera.frame(stage.canvas, view.spot.box);
  stage.draw(view, people, undefined, []);
  stage.figure.firstChild?.replaceWith(element("figcaption", {}, caption));
}

/** @param {Player} player */
export function drawFigures(player) {
  const { plan, stages } = player;
  const floor = (/** @type {number} */ level) => (plan.levels.length > 1 ? `, z = ${plan.levels[level].z} m` : "");
  byId("figures", HTMLElement).replaceChildren();
  for (const { playback } of stages.filter(({ figure }) => !figure.hidden)) {
    const used = playback.run.maps?.find((map) => map.key === "aset")?.classes.flatMap((classes, level) => (/[^A=]/.test(classes) ? [level] : [])) ?? [];
    for (const level of used.slice(0, MOST_FLOORS)) addFigure(player, playback, { stored: "margin", level, colour: "none", time: 0 }, `Margin under ${playback.run.label}${floor(level)}`);
  }
  for (const spot of player.worstQueues.slice(0, MOST_QUEUES)) {
    const { playback } = stages[spot.run];
    addFigure(player, playback, { spot, level: spot.level, time: spot.time }, `${spot.name} at its worst: ${spot.time} s, ${playback.run.label}${floor(spot.level)}`);
  }
}

/** Returns the places that cost most waiting. Call it before the tables are sorted. */
export const worstQueues = () => [...document.querySelectorAll("#doors tbody tr")].flatMap((row) => (row instanceof HTMLTableRowElement && spotOf(row)) || []);
