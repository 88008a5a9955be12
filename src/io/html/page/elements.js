// Makes the page's elements. Strings become text nodes, and never markup.

import { columnOf, figure } from "./numbers.js";

/** @typedef {Node | string} Content */
/** A number is printed like the others of its column, and NaN is unknown. @typedef {Content | number} Cell */

/**
 * @template {HTMLElement} T
 * @param {string} id
 * @param {new () => T} kind
 * @returns {T}
 */
export function byId(id, kind) {
  const found = document.getElementById(id);
  if (!(found instanceof kind)) throw new Error(`the page has no ${id}`);
  return found;
}

/**
 * @template {keyof HTMLElementTagNameMap} K
 * @param {K} tag
 * @param {Content[]} contents
 * @returns {HTMLElementTagNameMap[K]}
 */
export function make(tag, ...contents) {
  const made = document.createElement(tag);
  made.append(...contents);
  return made;
}

/** @type {(text: string, action: () => void) => HTMLButtonElement} */
export const link = (text, action) =>
  Object.assign(make("button", text), { type: "button", className: "link", onclick: action });

/** @type {(heads: string[], rows: Cell[][]) => HTMLTableElement} */
export const table = (heads, rows) => {
  const columns = heads.map((_, k) =>
    columnOf(rows.flatMap((row) => (typeof row[k] === "number" && !Number.isNaN(row[k]) ? [row[k]] : []))),
  );
  const cell = (/** @type {Cell} */ content, /** @type {number} */ k) =>
    make(
      "td",
      typeof content !== "number" ? content : Number.isNaN(content) ? "unknown" : columns[k](content),
    );
  return make(
    "table",
    make("thead", make("tr", ...heads.map((head) => make("th", head)))),
    make("tbody", ...rows.map((row) => make("tr", ...row.map(cell)))),
  );
};

/** Labels and their values. One without a value is left out. @type {(rows: [string, Content | false | null | undefined][]) => HTMLElement} */
export const facts = (rows) =>
  make("dl", ...rows.flatMap(([label, value]) => (value ? [make("dt", label), make("dd", value)] : [])));

/** @type {(items: Content[]) => HTMLElement} */
export const bullets = (items) => make("ul", ...items.map((item) => make("li", item)));

/** @type {(values: number[]) => number} */
export const sum = (values) => values.reduce((all, value) => all + value, 0);

/**
 * The first `page` items as `show` has them, and a link for more.
 * @template T
 * @param {T[]} items
 * @param {number} page
 * @param {(items: T[]) => HTMLElement} show
 * @returns {HTMLElement}
 */
export function paged(items, page, show) {
  const box = make("div");
  const fill = (/** @type {number} */ count) => {
    box.replaceChildren(show(items.slice(0, count)));
    if (count >= items.length) return;
    const more = () => {
      fill(4 * count);
      box
        .querySelector("tbody, ul")
        ?.children[count]?.querySelector("button")
        ?.focus({ preventScroll: true });
    };
    box.append(link(`Show more of ${figure(items.length)}`, more));
  };
  fill(page);
  return box;
}
