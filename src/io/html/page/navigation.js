// The pointer and the keys on the picture.

import { centerOf, cornersOf, encloses } from "./design.js";
import { byId } from "./elements.js";
import { PAD_SIDE } from "./pen.js";

/** @typedef {import("./scene.js").Scene} Scene */

const ZOOM_STEP = 1.5;
/** In pixels: the way of an arrow key, and how far a click may slip. */
const PAN_STEP = 60;
const SLIP = 4;
/** @type {Record<string, Point | undefined>} */
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] };

/**
 * The shown module with the least finite cost.
 * @type {(scene: Scene, cost: (rect: Rect, id: number) => number) => number | undefined}
 */
const cheapest = (scene, cost) => {
  const costs = scene.placements.map((at, id) => (at && scene.isShown(id) ? cost(at.rect, id) : Infinity));
  const least = costs.reduce((a, b) => Math.min(a, b), Infinity);
  return least < Infinity ? costs.indexOf(least) : undefined;
};

/** The smallest one there, and a cluster only if there is no other. @type {(scene: Scene, event: MouseEvent) => number | undefined} */
const moduleUnder = (scene, event) => {
  const point = scene.pointAt([event.offsetX, event.offsetY]);
  const padReach = PAD_SIDE / scene.scale;
  return cheapest(scene, (rect, id) => {
    const [{ kind, polygon }, placed] = [scene.data.modules[id], scene.placements[id]];
    const reach = kind === "pad" ? padReach : 0;
    const isOver = point.every((at, k) => rect[k] - reach <= at && at <= rect[k] + rect[k + 2] + reach);
    if (!isOver || (polygon && placed && !encloses(cornersOf(scene.data, id, placed), point)))
      return Infinity;
    return kind === "cluster" ? Number.MAX_VALUE : rect[2] * rect[3];
  });
};

/** Selects the nearest module in a direction, or with none selected the one nearest to the middle. */
function selectToward(/** @type {Scene} */ scene, /** @type {Point} */ [dx, dy]) {
  const from = scene.module === undefined ? undefined : scene.placements[scene.module];
  const [x, y] = from ? centerOf(from.rect) : scene.center;
  const next = cheapest(scene, (rect, id) => {
    const [u, v] = centerOf(rect);
    const [ahead, aside] = [(u - x) * dx + (v - y) * dy, Math.abs((u - x) * dy - (v - y) * dx)];
    if (scene.data.modules[id].kind === "cluster" || (from && ahead <= 0)) return Infinity;
    return Math.abs(ahead) + 2 * aside;
  });
  if (next !== undefined) scene.showModule(next);
}

function followPointer(/** @type {Scene} */ scene) {
  const { canvas } = scene;
  /** @type {{last: Point, way: number} | undefined} */
  let drag;
  canvas.onpointerdown = (event) => {
    if (event.button !== 0 || !event.isPrimary) return;
    drag = { last: [event.clientX, event.clientY], way: 0 };
    canvas.setPointerCapture(event.pointerId);
  };
  canvas.onpointermove = (event) => {
    if (!drag) {
      const id = moduleUnder(scene, event);
      canvas.title = id === undefined ? "" : scene.data.modules[id].name;
    } else if (event.isPrimary) {
      const [dx, dy] = [event.clientX - drag.last[0], event.clientY - drag.last[1]];
      drag = { last: [event.clientX, event.clientY], way: drag.way + Math.hypot(dx, dy) };
      scene.pan([dx, dy]);
    }
  };
  canvas.onpointerup = (event) => {
    if (drag && drag.way <= SLIP) scene.select({ module: moduleUnder(scene, event) });
  };
  canvas.onlostpointercapture = () => {
    drag = undefined;
  };
  canvas.onwheel = (event) => {
    event.preventDefault();
    const notches = event.deltaY / (event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 120 : 3);
    scene.zoomBy(ZOOM_STEP ** -notches, scene.pointAt([event.offsetX, event.offsetY]));
  };
}

export function navigate(/** @type {Scene} */ scene) {
  const [zoomIn, zoomOut] = [ZOOM_STEP, 1 / ZOOM_STEP].map((factor) => () => scene.zoomBy(factor));
  const fit = () => scene.fit();
  /** @type {Record<string, (() => void) | undefined>} */
  const keys = { "+": zoomIn, "=": zoomIn, "-": zoomOut, 0: fit };
  for (const [id, action] of Object.entries({ "zoom-in": zoomIn, "zoom-out": zoomOut, fit })) {
    byId(id, HTMLButtonElement).onclick = action;
  }
  scene.canvas.onkeydown = (event) => {
    const [arrow, action] = [ARROWS[event.key], keys[event.key]];
    if (event.ctrlKey || event.metaKey || event.altKey || !(arrow || action)) return;
    event.preventDefault();
    if (arrow && event.shiftKey) selectToward(scene, arrow);
    else if (arrow) scene.pan([-PAN_STEP * arrow[0], PAN_STEP * arrow[1]]);
    action?.();
  };
  followPointer(scene);
}
