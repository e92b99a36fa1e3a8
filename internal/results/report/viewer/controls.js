// Connects the buttons, the pointer and the keyboard to the player.

import { byId } from "./dom.js";

/** @import {Player} from "./player.js" */
/** @import {Stage} from "./stage.js" */

const ZOOM_STEP = 1.4;
const CLICK_SLACK = 4; // px that a click may move

/**
 * Moves a list on by so many choices.
 * @param {string} id
 * @param {number} steps
 * @param {boolean} wraps
 */
function turn(id, steps, wraps) {
  const list = byId(id, HTMLSelectElement);
  const wanted = list.selectedIndex + steps;
  list.selectedIndex = wraps ? wanted % list.length : Math.min(Math.max(wanted, 0), list.length - 1);
}

/**
 * @param {Player} player
 * @param {KeyboardEvent} event
 * @returns {(() => void) | undefined}
 */
function actionFor(player, event) {
  const { camera } = player;
  const [skip, stride] = [event.shiftKey ? 10 : 1, Math.max(...camera.size) / camera.zoom / 10];
  const ids = player.stages.find(({ figure }) => !figure.hidden)?.walkers.map(({ person }) => person.id) ?? [];
  /** @type {Record<string, () => void>} */
  const actions = {
    " ": () => player.play(),
    arrowleft: () => player.seek(player.time - skip),
    arrowright: () => player.seek(player.time + skip),
    home: () => player.seek(0),
    end: () => player.seek(player.duration),
    "[": () => turn("rate", -1, false),
    "]": () => turn("rate", 1, false),
    "+": () => camera.zoomBy(ZOOM_STEP),
    "=": () => camera.zoomBy(ZOOM_STEP),
    "-": () => camera.zoomBy(1 / ZOOM_STEP),
    0: () => camera.fit(),
    w: () => camera.pan(0, stride),
    a: () => camera.pan(-stride, 0),
    s: () => camera.pan(0, -stride),
    d: () => camera.pan(stride, 0),
    n: () => (player.chosen = ids.find((id) => id > player.chosen) ?? ids[0] ?? 0),
    escape: () => (player.chosen = 0),
    t: () => byId("trails", HTMLInputElement).click(),
    f: () => turn("level", 1, true),
  };
  return actions[event.key.toLowerCase()];
}

/**
 * @param {Player} player
 * @param {Stage} stage
 */
function connectPointer(player, stage) {
  const { canvas, camera } = stage;
  let dragged = 0;
  canvas.addEventListener("pointerdown", (event) => {
    dragged = 0;
    canvas.setPointerCapture(event.pointerId);
  });
  canvas.addEventListener("pointermove", (event) => {
    if (!canvas.hasPointerCapture(event.pointerId)) return;
    dragged += Math.hypot(event.movementX, event.movementY);
    camera.pan(-event.movementX / camera.scale(canvas), event.movementY / camera.scale(canvas));
    player.redraw();
  });
  canvas.addEventListener("click", (event) => {
    if (dragged < CLICK_SLACK) player.chosen = stage.walkerAt(event.offsetX, event.offsetY)?.person.id ?? 0;
    player.redraw();
  });
  canvas.addEventListener("wheel", (event) => {
    if (document.activeElement !== canvas && !event.ctrlKey) return; // somebody scrolling past the plan is left to scroll
    event.preventDefault();
    camera.zoomBy(ZOOM_STEP ** (-Math.sign(event.deltaY) / 2), camera.toPlan(canvas, event.offsetX, event.offsetY));
    player.redraw();
  }, { passive: false });
}

/** @param {Player} player */
export function connect(player) {
  const scrub = byId("scrub", HTMLInputElement);
  const section = byId("playback", HTMLElement);
  scrub.addEventListener("input", () => player.seek(scrub.valueAsNumber));
  for (const [id, action] of Object.entries({
    play: () => player.play(),
    "zoom-in": () => player.camera.zoomBy(ZOOM_STEP),
    "zoom-out": () => player.camera.zoomBy(1 / ZOOM_STEP),
    fit: () => player.camera.fit(),
  })) {
    byId(id, HTMLButtonElement).addEventListener("click", action);
  }
  for (const kind of ["click", "change"]) section.addEventListener(kind, () => player.redraw());
  new ResizeObserver(() => player.redraw()).observe(section);
  addEventListener("beforeprint", () => player.draw());
  addEventListener("keydown", (event) => {
    const { target } = event;
    const ownKey = target instanceof HTMLSelectElement || (event.key === " " && target instanceof HTMLElement && target.matches("button, summary, [type=checkbox]"));
    const action = ownKey || event.ctrlKey || event.metaKey || event.altKey ? undefined : actionFor(player, event);
    if (!action) return;
    event.preventDefault();
    action();
    player.redraw();
  });
  for (const stage of player.stages) connectPointer(player, stage);
}
