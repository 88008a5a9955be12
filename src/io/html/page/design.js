// The data of the page, and its geometry.

import { byId } from "./elements.js";

/** @returns {Promise<Data>} */
export function readData() {
  const text = atob(byId("data", HTMLScriptElement).text);
  const bytes = new Uint8Array(text.length);
  for (let at = 0; at < text.length; at++) bytes[at] = text.charCodeAt(at);
  return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"))).json();
}

/** @type {(rect: Rect) => Point} */
export const centerOf = ([x, y, width, height]) => [x + width / 2, y + height / 2];

/** Manhattan. @type {(a: Point, b: Point) => number} */
export const distance = (a, b) => Math.abs(a[0] - b[0]) + Math.abs(a[1] - b[1]);

/** @type {(points: Point[]) => Rect} */
export function boxAround(points) {
  let [left, bottom, right, top] = [Infinity, Infinity, -Infinity, -Infinity];
  for (const [x, y] of points) {
    left = Math.min(left, x);
    right = Math.max(right, x);
    bottom = Math.min(bottom, y);
    top = Math.max(top, y);
  }
  return points.length ? [left, bottom, right - left, top - bottom] : [0, 0, 0, 0];
}

/** A still has no orientations, so its modules have their last ones. @type {(data: Data, still: Still) => Placements} */
export function placementsIn({ modules }, { outline, step, steps }) {
  return modules.map(({ at }, id) => {
    const [x, y, width, height] = [0, 1, 2, 3].map((k) => step * steps[k * modules.length + id]);
    return at && { rect: [outline[0] + x, outline[1] + y, width, height], orientation: at.orientation };
  });
}

/** Whether a module has moved, turned or changed its shape by more than rounding. */
export function hasMoved(/** @type {Data} */ data, /** @type {number} */ id) {
  const [before, now] = [data.baseline?.[id], data.modules[id].at];
  if (!before || !now) return false;
  const least = 1e-9 * Math.max(data.outline[2], data.outline[3]);
  const differs = now.rect.some((length, k) => Math.abs(length - before.rect[k]) > least);
  return differs || before.orientation !== now.orientation;
}

/** What the two modules of a violation have in common, if anything. @type {(data: Data, of: Violation) => Rect | undefined} */
export const overlapOf = ({ modules }, violation) => {
  const [a, b] = violation.modules.map((id) => modules[id].halo ?? modules[id].at?.rect);
  if (!a || !b || !violation.isOverlap) return undefined;
  const [x, y] = [0, 1].map((k) => Math.max(a[k], b[k]));
  const [width, height] = [x, y].map((low, k) => Math.min(a[k] + a[k + 2], b[k] + b[k + 2]) - low);
  return [x, y, width, height];
};

/** Whether it is an overlap that is too thin to see. @type {(data: Data, violation: Violation) => boolean} */
export const isHairline = (data, violation) => {
  const common = overlapOf(data, violation);
  return common !== undefined && Math.min(common[2], common[3]) < 1e-5 * data.outline[2];
};
