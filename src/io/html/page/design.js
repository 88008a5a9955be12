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

/** @type {(frame: Frame) => Placements} */
export function placementsIn({ outline, step, numbers }) {
  const count = numbers.length / 5;
  return Array.from({ length: count }, (_, id) => {
    const [x, y, width, height] = [0, 1, 2, 3].map((k) => step * numbers[k * count + id]);
    return { rect: [outline[0] + x, outline[1] + y, width, height], orientation: numbers[4 * count + id] };
  });
}

/** A point of a module, from its offsets in shares of the unrotated size. @type {(data: Data, at: Placement, offsets: number[]) => Point} */
export const pointOn = (data, { rect, orientation }, [u, v]) => {
  const [across, upward] = data.orientations[orientation].axes;
  return [
    rect[0] + (0.5 + u * across[0] + v * upward[0]) * rect[2],
    rect[1] + (0.5 + u * across[1] + v * upward[1]) * rect[3],
  ];
};

/** The corners of a module as it is placed. @type {(data: Data, id: number, at: Placement) => Point[]} */
export const cornersOf = (data, id, at) => {
  const box = [
    [-0.5, -0.5],
    [0.5, -0.5],
    [0.5, 0.5],
    [-0.5, 0.5],
  ];
  return (data.modules[id].polygon?.corners ?? box).map((corner) => pointOn(data, at, corner));
};

/** Whether a point is inside a rectilinear polygon. @type {(corners: Point[], point: Point) => boolean} */
export const encloses = (corners, [x, y]) =>
  corners.filter(([u, v], k) => u > x && v > y !== corners[(k + 1) % corners.length][1] > y).length % 2 === 1;

/** Whether it is a module that takes space. @type {(module: Module) => boolean} */
export const isBlock = ({ kind }) => kind !== "pad" && kind !== "cluster";

/** Whether a module has moved, turned or changed its shape by more than rounding. */
export function hasMoved(/** @type {Data} */ data, /** @type {number} */ id) {
  const [before, now] = [data.baseline?.former[id], data.modules[id].at];
  if (!before || !now) return false;
  const least = 1e-9 * Math.max(data.outline[2], data.outline[3]);
  const differs = now.rect.some((length, k) => Math.abs(length - before.rect[k]) > least);
  return differs || before.orientation !== now.orientation;
}

/** @type {(violation: Violation) => number} */
export const overlapArea = ({ common }) => (common ? common[2] * common[3] : 0);
