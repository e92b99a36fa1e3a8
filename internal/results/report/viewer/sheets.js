// Sorts and filters the tables, and shows the place of a row.

import { element } from "./dom.js";

/** @import {Spot} from "./types.js" */

const FILTER_FROM = 12; // rows
const byName = new Intl.Collator(undefined, { numeric: true }).compare;

/**
 * Returns the place that a row is about, if the playback has it.
 * @param {HTMLTableRowElement} row
 * @returns {Spot | undefined}
 */
export function spotOf(row) {
  return row.dataset.spot ? { ...JSON.parse(row.dataset.spot), name: row.cells[0].textContent } : undefined;
}

/**
 * Texts first go up and numbers down. Cells with no number stay at the end.
 * @param {HTMLTableElement} table
 * @param {HTMLTableCellElement} heading
 */
function sort(table, heading) {
  const isText = heading.classList.contains("text");
  const rising = heading.ariaSort ? heading.ariaSort === "descending" : isText;
  for (const other of table.rows[0].cells) other.ariaSort = null;
  heading.ariaSort = rising ? "ascending" : "descending";
  const keyed = [...table.tBodies[0].rows].map((row) => {
    const text = row.cells[heading.cellIndex].textContent ?? "";
    return { row, text, number: parseFloat(text) };
  });
  const sign = rising ? 1 : -1;
  keyed.sort((a, b) => (isText ? sign * byName(a.text, b.text) : Number(isNaN(a.number)) - Number(isNaN(b.number)) || sign * (a.number - b.number) || 0));
  table.tBodies[0].append(...keyed.map(({ row }) => row));
}

/** @param {HTMLTableElement} table */
function addFilter(table) {
  const input = element("input", { type: "search", placeholder: "Filter", ariaLabel: "Show only the rows with this text" });
  const texts = table.querySelectorAll("th.text").length;
  input.addEventListener("input", () => {
    const words = input.value.toLowerCase().split(/\s+/);
    for (const row of table.tBodies[0].rows) {
      const text = [...row.cells].slice(0, texts).map((cell) => cell.textContent).join(" ").toLowerCase();
      row.hidden = !words.every((word) => text.includes(word));
    }
  });
  table.closest("section")?.querySelector("h2")?.append(input);
}

/** @param {(spot: Spot) => void} show */
export function connectSheets(show) {
  for (const table of document.querySelectorAll("table")) {
    if (!table.classList.contains("sheet")) continue;
    for (const heading of table.rows[0].cells) heading.addEventListener("click", () => sort(table, heading));
    if (table.tBodies[0].rows.length >= FILTER_FROM) addFilter(table);
    const choose = (/** @type {Event} */ { target }) => {
      const row = target instanceof Element ? target.closest("tr") : null;
      const spot = row && spotOf(row);
      if (!spot) return;
      document.querySelector("tr.chosen")?.classList.remove("chosen");
      row.classList.add("chosen");
      show(spot);
    };
    table.addEventListener("click", choose);
    table.addEventListener("keydown", (event) => event.key === "Enter" && choose(event));
  }
}
