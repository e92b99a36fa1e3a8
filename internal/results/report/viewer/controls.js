// Connects the buttons, the pointer and the keyboard to the player.

import { byId } from "./dom.js";
import { drawFigures } from "./figures.js";
import { Orbit } from "./orbit.js";

/** @import {Player} from "./player.js" */
/** @import {Space} from "./space.js" */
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
    "+": () => zoom(player, ZOOM_STEP),
    "=": () => zoom(player, ZOOM_STEP),
    "-": () => zoom(player, 1 / ZOOM_STEP),
    0: () => fit(player),
    w: () => camera.pan(0, stride),
    a: () => camera.pan(-stride, 0),
    s: () => camera.pan(0, -stride),
    d: () => camera.pan(stride, 0),
    n: () => (player.chosen = ids.find((id) => id > player.chosen) ?? ids[0] ?? 0),
    escape: () => (player.chosen = 0),
    t: () => byId("trails", HTMLInputElement).click(),
    f: () => turn("level", 1, true),
    q: () => player.space?.orbit.turn(-0.15, 0),
    e: () => player.space?.orbit.turn(0.15, 0),
  };
  return actions[event.key.toLowerCase()];
}

/**
 * A drag moves a view, the wheel zooms it, and a click chooses a person.
 * @param {Player} player
 * @param {Stage | Space} view
 * @param {(event: PointerEvent) => void} drag
 * @param {(factor: number, event: WheelEvent) => void} zoom
 */
function connectPointer(player, view, drag, zoom) {
  const { canvas } = view;
  let dragged = 0;
  canvas.addEventListener("pointerdown", (event) => {
    dragged = 0;
    canvas.setPointerCapture(event.pointerId);
  });
  canvas.addEventListener("pointermove", (event) => {
    if (!canvas.hasPointerCapture(event.pointerId)) return;
    dragged += Math.hypot(event.movementX, event.movementY);
    drag(event);
    player.redraw();
  });
  canvas.addEventListener("click", (event) => {
    if (dragged < CLICK_SLACK) player.chosen = view.walkerAt(event.offsetX, event.offsetY)?.person.id ?? 0;
    player.redraw();
  });
  canvas.addEventListener("wheel", (event) => {
    if (document.activeElement !== canvas && !event.ctrlKey) return; // somebody scrolling past the plan is left to scroll
    event.preventDefault();
    zoom(ZOOM_STEP ** (-Math.sign(event.deltaY) / 2), event);
    player.redraw();
  }, { passive: false });
}

/**
 * @param {Player} player
 * @param {Stage} stage
 */
function connectStage(player, stage) {
  const { canvas, camera } = stage;
  connectPointer(player, stage, (event) => camera.pan(-event.movementX / camera.scale(canvas), event.movementY / camera.scale(canvas)),
    (factor, event) => camera.zoomBy(factor, camera.toPlan(canvas, event.offsetX, event.offsetY)));
}

/** @type {WeakSet<Space>} */
const connected = new WeakSet();

/** @param {Player} player */
function connectSpace(player) {
  const RADIANS_A_PIXEL = 0.007;
  const { space } = player;
  if (!space || connected.has(space)) return;
  connected.add(space);
  connectPointer(player, space, ({ movementX, movementY, shiftKey, buttons }) => {
    const metres = space.span / space.canvas.clientHeight;
    if (shiftKey || buttons > 1) space.orbit.pan(-movementX * metres, movementY * metres);
    else space.orbit.turn(-movementX * RADIANS_A_PIXEL, movementY * RADIANS_A_PIXEL);
  }, (factor) => space.orbit.zoomBy(factor));
  space.canvas.addEventListener("contextmenu", (event) => event.preventDefault());
  space.canvas.addEventListener("webglcontextlost", () => {
    player.withoutSpace();
    player.arrange();
  });
}

/**
 * @param {Player} player
 * @param {number} factor
 */
function zoom(player, factor) {
  player.camera.zoomBy(factor);
  player.space?.orbit.zoomBy(factor);
}

/** @param {Player} player */
function fit(player) {
  player.camera.fit();
  player.spot = undefined;
  if (player.space) player.space.orbit = new Orbit(player.plan.size);
}

/** @param {Player} player */
export function connect(player) {
  const scrub = byId("scrub", HTMLInputElement);
  const section = byId("playback", HTMLElement);
  scrub.addEventListener("input", () => player.seek(scrub.valueAsNumber));
  for (const [id, action] of Object.entries({
    play: () => player.play(),
    "zoom-in": () => zoom(player, ZOOM_STEP),
    "zoom-out": () => zoom(player, 1 / ZOOM_STEP),
    fit: () => fit(player),
  })) {
    byId(id, HTMLButtonElement).addEventListener("click", action);
  }
  for (const kind of ["click", "input"]) section.addEventListener(kind, () => player.redraw());
  section.addEventListener("change", ({ target }) => {
    if (target === byId("follow", HTMLInputElement)) player.chosen ||= player.space?.walkers.at(-1)?.person.id ?? 0;
    player.arrange();
    connectSpace(player);
  });
  new ResizeObserver(() => player.redraw()).observe(section);
  addEventListener("beforeprint", () => {
    player.draw();
    drawFigures(player);
  });
  addEventListener("keydown", (event) => {
    const { target } = event;
    const ownKey = (target instanceof HTMLElement && target.matches("select, [type=search], #space-controls [type=range]")) ||
      (event.key === " " && target instanceof HTMLElement && target.matches("button, summary, [type=checkbox]"));
    const action = ownKey || event.ctrlKey || event.metaKey || event.altKey ? undefined : actionFor(player, event);
    if (!action) return;
    event.preventDefault();
    action();
    player.redraw();
  });
  for (const stage of player.stages) connectStage(player, stage);
  connectSpace(player);
}
