// Starts the editor, and keeps watch on the file.

import { byId, element } from "../../results/report/viewer/dom.js";
import { connect } from "./controls.js";
import { Editor, send } from "./editor.js";

/** @import {Schema} from "./types.js" */

const WATCH_EVERY = 1500; // ms
const COMPARED = ["static", "dynamic"];

/** @type {Schema} */
const schema = await (await fetch("schema")).json();
export const editor = new Editor((await send({ do: "show" })).state, schema);

/** A change on disk is taken in at once, unless there is unsaved work. */
async function watch() {
  await editor.settled;
  const { version, changedOnDisk } = await fetch("watch").then((response) => response.json());
  if (document.body.dataset.busy) return;
  byId("conflict", HTMLElement).hidden = !changedOnDisk || editor.state.saved;
  if (version > editor.state.version) editor.step(() => ({ do: "show" }));
  else if (changedOnDisk && editor.state.saved) editor.step(() => ({ do: "load" }));
}

/** The floor and the view last over a reload. The work itself is with the server. */
function keepView() {
  const { z, added, camera } = JSON.parse(sessionStorage.getItem(location.pathname) ?? "{}");
  if (camera && String(camera.origin) === String(editor.plan.origin)) {
    Object.assign(editor, { z, added: new Set(added) });
    Object.assign(editor.camera, camera);
  }
  addEventListener("pagehide", () => {
    sessionStorage.setItem(location.pathname, JSON.stringify({ z: editor.z, added: [...editor.added], camera: { ...editor.camera, origin: editor.plan.origin } }));
  });
}

for (const value of (editor.panel.form.schemaAt(["settings", "strategy"]).enum ?? []).map(String)) {
  byId("strategies", HTMLElement).append(element("label", {}, element("input", { type: "checkbox", name: "strategy", value, checked: COMPARED.includes(value) }), ` ${value}`));
}
keepView();
connect(editor);
editor.use(editor.plan.things.length > 0 ? "select" : "rooms");
editor.canvas.focus();
void editor.tracing.restore();
setInterval(() => watch().catch(() => {}), WATCH_EVERY); // the next step says so if the server is gone
document.body.dataset.ready = "true";
