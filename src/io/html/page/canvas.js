// Keeps the canvas up to date. Panning copies from a sheet that reaches beyond the view, as drawing is slow.

import { Painter } from "./paint.js";

/** In pixels: how far the picture can be panned before it is drawn again. */
const MARGIN = 300;

/** Clears a canvas and draws the scene on it. @type {(scene: import("./scene.js").Scene, canvas: HTMLCanvasElement, margin: number) => void} */
const draw = (scene, canvas, margin) => {
  const [width, height] = [scene.canvas.clientWidth, scene.canvas.clientHeight].map((side) =>
    Math.round((side + 2 * margin) * devicePixelRatio),
  );
  if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
  const pen = canvas.getContext("2d");
  if (!pen) return;
  pen.resetTransform();
  pen.clearRect(0, 0, width, height);
  pen.scale(devicePixelRatio, devicePixelRatio);
  new Painter(scene, pen, margin).all();
};

/** Draws once a frame at most. @param {import("./scene.js").Scene} scene */
export function keepPainted(scene) {
  const { canvas } = scene;
  const sheet = document.createElement("canvas");
  /** The design's point in the middle of the sheet, while that is up to date. @type {Point | undefined} */
  let sheetCenter;
  let hasChanged = true;

  const copyFromSheet = () => {
    const way = (/** @type {Point} */ [x, y]) =>
      [x - scene.center[0], scene.center[1] - y].map((length) => length * scene.scale);
    if (!sheetCenter || way(sheetCenter).some((pixels) => Math.abs(pixels) > MARGIN)) {
      draw(scene, sheet, MARGIN);
      sheetCenter = scene.center;
    }
    const [x, y] = way(sheetCenter).map((pixels) => Math.round((pixels - MARGIN) * devicePixelRatio));
    const pen = canvas.getContext("2d");
    pen?.resetTransform();
    pen?.clearRect(0, 0, canvas.width, canvas.height);
    pen?.drawImage(sheet, x, y);
  };
  const paint = () => {
    canvas.ariaBusy = "false";
    if (hasChanged) draw(scene, canvas, 0);
    else copyFromSheet();
    hasChanged = false;
  };
  const askForFrame = () => {
    if (canvas.ariaBusy !== "true") requestAnimationFrame(paint);
    canvas.ariaBusy = "true";
  };

  scene.addEventListener("pan", askForFrame);
  scene.addEventListener("change", () => {
    [hasChanged, sheetCenter] = [true, undefined];
    askForFrame();
  });
  new ResizeObserver(() => scene.changed()).observe(canvas);
}
