// Numbers as the page prints them: with their unit where that is known, and with the digits that matter.

/** @type {Map<string, Intl.NumberFormat>} */
const FORMATS = new Map();

/** @type {(value: number, options: Intl.NumberFormatOptions) => string} */
const formatted = (value, options) => {
  const key = JSON.stringify(options);
  const format = FORMATS.get(key) ?? new Intl.NumberFormat("en-US", { signDisplay: "negative", ...options });
  FORMATS.set(key, format);
  return format.format(value);
};

/** The decimals that give a number of this size so many digits. @type {(size: number, digits: number) => number} */
const decimalsFor = (size, digits) =>
  size > 0 ? Math.min(Math.max(digits - 1 - Math.floor(Math.log10(size)), 0), 20) : 0;

/** @type {(value: number, most: number, least?: number) => string} */
const withDecimals = (value, most, least = 0) =>
  Math.abs(value) >= 1e12 || most > 9
    ? formatted(value, { notation: "scientific", maximumSignificantDigits: 4 })
    : formatted(value, { minimumFractionDigits: least, maximumFractionDigits: most });

/** A number with its whole part, and at least four digits. @type {(value: number) => string} */
export const figure = (value) => withDecimals(value, decimalsFor(Math.abs(value), 4));

/** Numbers with one count of decimals, so that they line up. @type {(values: number[], digits?: number) => (value: number) => string} */
export const columnOf = (values, digits = 4) => {
  const most = decimalsFor(
    values.reduce((size, value) => Math.max(size, Math.abs(value)), 0),
    digits,
  );
  const suffices = (/** @type {number} */ count) =>
    values.every((value) => Number(value.toFixed(count)) === Number(value.toFixed(most)));
  const decimals = [...Array(most).keys()].find(suffices) ?? most;
  return (value) => withDecimals(value, decimals, decimals);
};

/** @type {(share: number) => string} */
export const percent = (share) => `${(100 * share).toFixed(1)}%`;

/** @type {(count: number, noun: string, plural?: string) => string} */
export const counted = (count, noun, plural = `${noun}s`) =>
  `${figure(count)} ${count === 1 ? noun : plural}`;

export class Units {
  /** @param {Data} data */
  constructor({ isInMicrons, outline }) {
    this.suffix = isInMicrons ? "\u00a0µm" : "";
    this.decimals = decimalsFor(Math.max(outline[2], outline[3]), 6);
  }

  /** The heading of a column of lengths. @param {string} name */
  heading(name) {
    return this.suffix ? `${name} (µm)` : name;
  }

  /** @param {number} value */
  length(value) {
    return figure(value) + this.suffix;
  }

  /** @param {number} value */
  area(value) {
    if (!this.suffix) return figure(value);
    return value >= 1e6 ? `${figure(value / 1e6)}\u00a0mm²` : `${figure(value)}\u00a0µm²`;
  }

  /**
   * A coordinate or a side, to a millionth of the outline and without its unit.
   * @param {number} value
   * @param {number} step What it is known to, if that is coarser.
   */
  exact(value, step = 0) {
    return withDecimals(value, step > 0 ? decimalsFor(step, 1) : this.decimals);
  }

  /** @param {number[]} sides @param {number} step */
  size(sides, step = 0) {
    return sides.map((side) => this.exact(side, step)).join(" × ") + this.suffix;
  }

  /** @param {number[]} coordinates @param {number} step */
  point(coordinates, step = 0) {
    return `(${coordinates.map((at) => this.exact(at, step)).join(", ")})${this.suffix}`;
  }

  /** @param {Rect} rect */
  region(rect) {
    return `${this.size(rect.slice(2))} at ${this.point(rect.slice(0, 2))}`;
  }
}
