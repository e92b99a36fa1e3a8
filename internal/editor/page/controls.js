// Connects the pointer, the keys and the buttons to the editor.

import { byId } from "../../results/report/viewer/dom.js";
import { plus, rounded } from "./geometry.js";
import { lengthsIn } from "./values.js";

/** @import {Editor} from "./editor.js" */
/** @import {Point, Pointer} from "./types.js" */

const CLICK_SLACK = 4; // px that a click may move
const USUAL_STOREY = 3; // m

/** @param {Editor} editor */
function connectPointer(editor) {
  const { canvas, camera } = editor;
  /** @type {{from: Pointer, pixel: Point, does: "click" | "drag" | "pan", isMain: boolean} | undefined} */
  let press;
  /** @type {(event: MouseEvent) => Point} */
  const pixelOf = ({ clientX, clientY }) => [clientX - canvas.getBoundingClientRect().left, clientY - canvas.getBoundingClientRect().top];
  /** @type {(event: MouseEvent) => Pointer} */
  const pointerOf = (event) => ({ at: camera.toPlan(canvas, ...pixelOf(event)), shift: event.shiftKey, free: event.altKey });
  canvas.addEventListener("pointerdown", (event) => {
    canvas.focus();
    canvas.setPointerCapture(event.pointerId);
    editor.say("");
    press = { from: pointerOf(event), pixel: pixelOf(event), does: "click", isMain: event.button === 0 };
  });
  canvas.addEventListener("pointermove", (event) => {
    const [pointer, [x, y]] = [pointerOf(event), pixelOf(event)];
    if (press?.does === "click" && Math.hypot(x - press.pixel[0], y - press.pixel[1]) > CLICK_SLACK) press.does = press.isMain && editor.tool.grab?.(press.from) ? "drag" : "pan";
    if (!press) editor.tool.hover?.(pointer);
    else if (press.does === "drag") editor.tool.drag?.(pointer);
    else if (press.does === "pan") camera.pan(press.from.at[0] - pointer.at[0], press.from.at[1] - pointer.at[1]);
    byId("where", HTMLElement).textContent = plus(editor.snapped?.at ?? pointer.at, editor.plan.origin).map((value) => value.toFixed(2)).join(", ");
    editor.redraw();
  });
  canvas.addEventListener("pointerup", (event) => {
    if (press?.does === "drag") editor.tool.drop?.(pointerOf(event));
    else if (press?.does === "click" && press.isMain) editor.tool.click?.(pointerOf(event));
    press = undefined;
    editor.redraw();
  });
  canvas.addEventListener("pointercancel", () => {
    press = undefined;
    editor.tool.cancel?.();
  });
  canvas.addEventListener("dblclick", (event) => editor.tool.doubleClick?.(pointerOf(event)));
  canvas.addEventListener("contextmenu", (event) => event.preventDefault());
  canvas.addEventListener("wheel", (event) => {
    event.preventDefault();
    const pixels = event.deltaY * (event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : 30) * (event.ctrlKey ? 5 : 1); // a pinch comes with Ctrl
    camera.zoomBy(Math.exp(-Math.min(Math.max(pixels, -150), 150) / 500), pointerOf(event).at);
    editor.redraw();
  }, { passive: false });
  new ResizeObserver(() => editor.draw()).observe(canvas);
}

/**
 * @param {Editor} editor
 * @returns {Record<string, () => void>} by the id of a button
 */
function actionsOf(editor) {
  const step = (/** @type {string} */ name) => () => {
    if (document.activeElement instanceof HTMLElement) document.activeElement.blur(); // so that what has been typed counts
    editor.step(() => ({ do: name }));
  };
  return {
    save: step("save"), undo: step("undo"), redo: step("redo"),
    load: step("load"),
    fit: () => editor.fit(),
    play: () => editor.playing.play(),
    run: () => {
      editor.hasRun = !editor.playing.running;
      if (editor.hasRun) void editor.playing.run(true);
      else editor.playing.running?.abort();
    },
    "add-floor": () => {
      const input = byId("height", HTMLInputElement);
      Object.assign(input, { hidden: false, value: String(rounded((editor.heights.at(-1) ?? 0) + USUAL_STOREY)) }).focus();
      input.select();
    },
    "remove-picture": () => editor.tracing.remove(),
  };
}

/**
 * @param {Editor} editor
 * @param {KeyboardEvent} event
 * @param {boolean} isTyping
 * @returns {(() => void) | undefined}
 */
function actionFor(editor, { key, shiftKey, ctrlKey, metaKey }, isTyping) {
  const actions = actionsOf(editor);
  const stride = editor.grid * (shiftKey ? 10 : 1);
  const climb = (/** @type {number} */ floors) => () => editor.goTo(editor.heights[editor.heights.indexOf(editor.z) + floors] ?? editor.z);
  /** @type {Record<string, (() => void) | undefined>} */
  const withControl = isTyping ? { s: actions.save } : {
    s: actions.save, z: shiftKey ? actions.redo : actions.undo, y: actions.redo, enter: actions.run,
    c: () => editor.copy(), v: () => editor.paste(), d: () => editor.duplicate(), a: () => editor.select(editor.plan.on(editor.z)),
    x: () => [editor.copy(), editor.remove()],
  };
  if (ctrlKey || metaKey) return withControl[key.toLowerCase()];
  if (isTyping) return key === "Escape" ? () => editor.canvas.focus() : undefined;
  /** @type {Record<string, (() => void) | undefined>} */
  const plain = {
    Escape: () => editor.tool.cancel?.() || (editor.tool === editor.tools.select ? editor.select([]) : editor.use("select")),
    Enter: () => editor.tool.enter?.([]),
    Delete: () => editor.remove(), Backspace: () => editor.remove(),
    ArrowLeft: () => editor.nudge([-stride, 0]), ArrowRight: () => editor.nudge([stride, 0]), ArrowUp: () => editor.nudge([0, stride]), ArrowDown: () => editor.nudge([0, -stride]),
    PageUp: climb(1), PageDown: climb(-1),
    " ": editor.playing.frames.length > 0 ? actions.play : actions.run,
    f: actions.fit,
  };
  const tool = [...byId("tools", HTMLElement).querySelectorAll("button")].find((button) => button.ariaKeyShortcuts === key.toUpperCase());
  return tool ? () => editor.use(tool.value) : plain[key];
}

/** @param {Editor} editor */
function connectKeys(editor) {
  const [length, height] = [byId("length", HTMLInputElement), byId("height", HTMLInputElement)];
  addEventListener("keydown", (event) => {
    const target = event.target instanceof HTMLElement ? event.target : document.body;
    const isTyping = target.matches("input, select, textarea");
    if (event.altKey || (target.matches("button, summary") && [" ", "Enter"].includes(event.key) && !event.ctrlKey)) return;
    if (!isTyping && !event.ctrlKey && !event.metaKey && /^[\d.-]$/.test(event.key) && editor.tool.enter) Object.assign(length, { hidden: false, value: "" }).focus();
    const action = actionFor(editor, event, isTyping);
    if (!action) return;
    event.preventDefault();
    action();
    editor.redraw();
  });
  for (const input of [length, height]) {
    input.addEventListener("blur", () => (input.hidden = true));
    input.addEventListener("keydown", (event) => {
      if (event.key !== "Enter") return;
      const lengths = lengthsIn(input.value);
      event.stopPropagation();
      editor.canvas.focus();
      if (!lengths) editor.say(`“${input.value}” is no length. Type one as 2.4 or 90 cm, or a size as 9 x 7.6.`);
      else if (input === length) editor.tool.enter?.(lengths);
      else editor.goTo(rounded(lengths[0]));
      editor.redraw();
    });
  }
}

/** @param {Editor} editor */
export function connect(editor) {
  connectPointer(editor);
  connectKeys(editor);
  for (const [id, action] of Object.entries(actionsOf(editor))) byId(id, HTMLButtonElement).addEventListener("click", action);
  for (const button of byId("tools", HTMLElement).querySelectorAll("button")) button.addEventListener("click", () => editor.use(button.value));
  for (const bar of document.querySelectorAll("header, nav")) { // so that the keys go on working
    bar.addEventListener("click", (event) => event instanceof PointerEvent && event.pointerType && document.activeElement instanceof HTMLButtonElement && editor.canvas.focus());
  }
  const [floor, scrub, picture] = [byId("floor", HTMLSelectElement), byId("scrub", HTMLInputElement), byId("picture", HTMLInputElement)];
  floor.addEventListener("change", () => {
    editor.goTo(Number(floor.value));
    editor.canvas.focus();
  });
  scrub.addEventListener("input", () => (editor.playing.time = scrub.valueAsNumber));
  picture.addEventListener("change", async () => {
    if (picture.files?.[0]) await editor.tracing.load(picture.files[0]);
    picture.value = "";
    editor.canvas.focus();
  });
  addEventListener("input", () => editor.redraw());
  byId("compare-form", HTMLFormElement).addEventListener("submit", () => byId("compare", HTMLDetailsElement).removeAttribute("open"));
}
