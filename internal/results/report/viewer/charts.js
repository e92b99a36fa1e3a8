// Draws charts as SVG.

import { CATEGORIES } from "./colours.js";
import { element, shape } from "./dom.js";

/** @import {Chart, Series} from "./types.js" */

const [WIDTH, HEIGHT, LEFT, RIGHT, TOP, BOTTOM] = [380, 230, 46, 368, 8, 194];
const DASHES = ["none", "none", "none", "6 3", "6 3", "6 3", "2 3", "2 3", "2 3"]; // tell series apart in grey print

/**
 * An axis with round ticks.
 * @param {number[]} values
 * @param {boolean} fromZero
 * @param {number} start in the picture
 * @param {number} end
 */
function axis(values, fromZero, start, end) {
  const least = values.reduce((a, b) => Math.min(a, b), fromZero ? 0 : Infinity);
  const most = values.reduce((a, b) => Math.max(a, b), least);
  const rough = (most - least || Math.abs(most) || 1) / 5;
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * ([1, 2, 5].find((multiple) => multiple * power >= rough) ?? 10);
  const low = Math.floor(least / step) * step;
  const count = Math.max(1, Math.ceil((most - low) / step - 1e-9));
  return {
    ticks: Array.from({ length: count + 1 }, (_, i) => Number((low + i * step).toPrecision(10))),
    place: (/** @type {number} */ value) => Number((start + ((value - low) / (count * step)) * (end - start)).toFixed(1)),
  };
}

/**
 * An axis for 1, 2 and so on, which stand for names.
 * @param {number} count
 */
function categoryAxis(count) {
  return {
    ticks: Array.from({ length: count }, (_, i) => i + 1),
    place: (/** @type {number} */ value) => Number((LEFT + ((value - 0.5) / count) * (RIGHT - LEFT)).toFixed(1)),
  };
}

/**
 * Cuts a name to its share of an axis.
 * @param {string} name
 * @param {number} count of all names
 */
function shortened(name, count) {
  const room = Math.max(2, Math.floor(56 / count));
  return name.length > room ? `${name.slice(0, room - 1)}…` : name;
}

/**
 * @param {Series} series
 * @param {number} index
 * @returns {Record<string, string | number>}
 */
function strokeOf(series, index) {
  const line = { fill: "none", stroke: series.reference ? "#1d2328" : CATEGORIES[index % CATEGORIES.length], "stroke-linejoin": "round" };
  if (series.dots) return { ...line, "stroke-width": 4, "stroke-linecap": "round", "stroke-opacity": 0.6 };
  return { ...line, "stroke-width": 1.6, "stroke-dasharray": DASHES[index % DASHES.length] };
}

/**
 * Returns a chart, and a function that moves its mark of the playback's time.
 * @param {Chart} chart
 * @returns {{figure: HTMLElement, mark: (time: number) => void}}
 */
export function drawChart(chart) {
  const figure = element("figure", {}, element("figcaption", {}, chart.title));
  const all = chart.series ?? [];
  const points = all.flatMap((series) => series.points ?? []);
  if (points.length === 0) {
    figure.append(element("p", { className: "note" }, "None."));
    return { figure, mark: () => {} };
  }
  const { categories } = chart;
  const x = categories ? categoryAxis(categories.length) : axis(points.map(([value]) => value), chart.timed, LEFT, RIGHT);
  const y = axis([...points.map(([, value]) => value), ...all.flatMap((series) => series.band?.flat() ?? [])], true, BOTTOM, TOP);
  const svg = shape("svg", { viewBox: `0 0 ${WIDTH} ${HEIGHT}`, role: "img", "aria-label": `${chart.title}: ${chart.y} against ${chart.x}` });
  for (const tick of y.ticks) {
    svg.append(shape("path", { d: `M${LEFT} ${y.place(tick)}H${RIGHT}`, stroke: tick === 0 ? "#8b949b" : "#e6e9eb" }),
      shape("text", { x: LEFT - 5, y: y.place(tick) + 4, "text-anchor": "end" }, String(tick)));
  }
  for (const tick of x.ticks) svg.append(shape("text", { x: x.place(tick), y: BOTTOM + 15, "text-anchor": "middle" }, categories ? shortened(categories[tick - 1], categories.length) : String(tick)));
  svg.append(shape("text", { x: (LEFT + RIGHT) / 2, y: HEIGHT - 4, "text-anchor": "middle" }, chart.x),
    shape("text", { transform: `translate(10 ${(TOP + BOTTOM) / 2}) rotate(-90)`, "text-anchor": "middle" }, chart.y));

  const legend = element("div", { className: "key" });
  all.forEach((series, index) => {
    const stroke = strokeOf(series, index);
    const aside = categories ? (0.5 * (index - (all.length - 1) / 2)) / all.length : 0; // so that their intervals do not hide each other
    if (categories) Object.assign(stroke, { "stroke-width": 7, "stroke-opacity": 1 });
    const places = (series.points ?? []).map(([across, up]) => `${x.place(across + aside)} ${y.place(up)}`);
    if (places.length === 0) return;
    const bars = (series.band ?? []).map(([low, high], i) => `M${places[i].split(" ")[0]} ${y.place(low)}V${y.place(high)}`).join("");
    const d = series.dots || places.length === 1 ? places.map((place) => `M${place}h0.1`).join("") : `M${places.join("L")}`;
    svg.append(shape("path", { ...stroke, d }, shape("title", {}, series.name)), shape("path", { ...stroke, d: bars, "stroke-width": 1.6, "stroke-dasharray": "none" }));
    legend.append(element("span", {}, shape("svg", { viewBox: "0 0 22 10" }, shape("path", { ...stroke, d: series.dots ? "M11 5h0.1" : "M0 5H22" })), series.name));
  });
  const cursor = shape("path", { stroke: "#1d2328", "stroke-opacity": 0.45 });
  svg.append(cursor);
  figure.append(svg, all.length > 1 || !chart.y.startsWith(all[0].name) ? legend : "");
  return { figure, mark: (time) => cursor.setAttribute("d", chart.timed && x.place(time) <= RIGHT ? `M${x.place(time)} ${TOP}V${BOTTOM}` : "") };
}
