// Brings the page to life.

import { drawChart } from "./charts.js";
import { connect } from "./controls.js";
import { byId } from "./dom.js";
import { Player } from "./player.js";
import { connectSheets } from "./sheets.js";
import { unpack } from "./unpack.js";

/** @returns {Promise<Player | undefined>} */
async function start() {
  const { report, spans } = await unpack(byId("recording", HTMLScriptElement).text);
  const charts = (report.charts ?? []).map(drawChart);
  document.getElementById("charts")?.append(...charts.map(({ figure }) => figure));
  if (!report.plan || !report.runs?.length) {
    connectSheets(() => {});
    return undefined;
  }
  const started = new Player(report.plan, report.runs, spans, (time) => charts.forEach(({ mark }) => mark(time)));
  connect(started);
  connectSheets((spot) => started.show(spot));
  started.draw();
  return started;
}

addEventListener("beforeprint", () => document.getElementById("inputs")?.toggleAttribute("open", true));

export const player = await start().catch((error) => {
  Object.assign(byId("failure", HTMLElement), { hidden: false, textContent: `The playback and charts cannot be shown: ${error}` });
  throw error;
});
document.body.dataset.ready = "true";
