// Makes the page's elements. Strings become text nodes, and never markup.

/** @typedef {Node | string} Content */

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

/** @type {(heads: string[], rows: Content[][]) => HTMLTableElement} */
export const table = (heads, rows) =>
  make(
    "table",
    make("thead", make("tr", ...heads.map((head) => make("th", head)))),
    make("tbody", ...rows.map((row) => make("tr", ...row.map((cell) => make("td", cell))))),
  );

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
      box.querySelector("tbody, ul")?.children[count]?.querySelector("button")?.focus();
    };
    box.append(link(`Show more of ${figure(items.length)}`, more));
  };
  fill(page);
  return box;
}

const SIX_DIGITS = new Intl.NumberFormat("en-US", { maximumSignificantDigits: 6, useGrouping: false });
const WHOLE = new Intl.NumberFormat("en-US", { maximumFractionDigits: 0 });

/** A number with its whole part, or else six significant digits. @type {(value: number) => string} */
export const figure = (value) => (Math.abs(value) >= 1e5 ? WHOLE : SIX_DIGITS).format(value);

/** @type {(share: number) => string} */
export const percent = (share) => `${(100 * share).toFixed(1)}%`;

/** @type {(count: number, noun: string) => string} */
export const counted = (count, noun) => `${figure(count)} ${noun}${count === 1 ? "" : "s"}`;
