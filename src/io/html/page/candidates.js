// The candidates side by side. A click shows one in the picture.

import { cornersOf, isBlock, placementsIn } from "./design.js";
import { byId, make, table } from "./elements.js";
import { percent } from "./numbers.js";

/** @typedef {import("./scene.js").Scene} Scene */

/** In pixels. */
const THUMBNAIL = 112;

/** All candidates have one scale, which `side` fills. @type {(scene: Scene, frame: Frame, side: number) => HTMLCanvasElement} */
const thumbnail = ({ data }, frame, side) => {
  const [x, y, width, height] = frame.outline;
  const scale = (THUMBNAIL * devicePixelRatio) / side;
  const canvas = Object.assign(make("canvas"), { width: width * scale + 1, height: height * scale + 1 });
  canvas.style.width = `${(THUMBNAIL * width) / side}px`;
  const pen = canvas.getContext("2d");
  if (!pen) return canvas;
  pen.setTransform(scale, 0, 0, -scale, -x * scale, (y + height) * scale);
  // These suit a light page and a dark one.
  Object.assign(pen, { lineWidth: 0.5 / scale, strokeStyle: "#46505c" });
  for (const [id, at] of placementsIn(frame).entries()) {
    if (!at || !isBlock(data.modules[id])) continue;
    const path = new Path2D(
      `M${cornersOf(data, id, at)
        .map((corner) => corner.join(" "))
        .join("L")}z`,
    );
    pen.fillStyle = data.modules[id].kind === "soft" ? "#fbe0a3" : "#8ec5ea";
    pen.fill(path);
    pen.stroke(path);
  }
  return canvas;
};

export function listCandidates(/** @type {Scene} */ scene) {
  const { candidates, statistics: own, isChip, buses } = scene.data;
  if (!candidates.length) return;
  const { units } = scene;
  const side = Math.max(...candidates.flatMap(({ frame }) => frame.outline.slice(2)));
  const name = (/** @type {number} */ number) => `${number}${number === own.candidate ? ", the result" : ""}`;
  const buttons = candidates.map(({ frame }, number) =>
    Object.assign(make("button", thumbnail(scene, frame, side), name(number)), {
      type: "button",
      onclick: () =>
        number === own.candidate ? scene.goTo(scene.data.stills.length) : scene.showCandidate(number),
    }),
  );
  const areaOf = (/** @type {Candidate} */ { frame }) => frame.outline[2] * frame.outline[3];
  /** @type {[head: string, isShown: boolean, cell: (candidate: Candidate) => string | number][]} */
  const columns = [
    [units.heading("Wirelength"), true, ({ statistics }) => statistics.wirelength],
    [units.heading("Routed"), buses.routes.length > 0, ({ statistics }) => statistics.routed_wirelength],
    ["Outline", new Set(candidates.map(areaOf)).size > 1, (each) => units.area(areaOf(each))],
    ["Load", isChip, ({ statistics }) => percent(statistics.routing_load)],
    ["Cut off", isChip, ({ statistics }) => percent(statistics.cut_off)],
    ["Cost", isChip, ({ statistics }) => statistics.cost],
    ["Given up", candidates.some(({ givenUp }) => givenUp), ({ givenUp }) => givenUp],
  ];
  const shown = columns.filter(([, isShown]) => isShown);
  const rows = candidates.map((each, number) => [String(number), ...shown.map(([, , cell]) => cell(each))]);
  const panel = byId("candidates", HTMLElement);
  panel.append(
    Object.assign(make("div", ...buttons), { id: "thumbnails" }),
    table(["", ...shown.map(([head]) => head)], rows),
  );
  panel.hidden = false;
}
