// The routing load: each net's weighted length, spread evenly over its box.

import { boxAround } from "./design.js";

/** Along the outline's longer side. */
const LOAD_BINS = 64;

/**
 * @param {import("./nets.js").Nets} nets
 * @param {Placements} placements
 * @returns {{columns: number, rows: number, loads: number[], peak: number}} as multiples of the mean
 */
export function routingLoad(nets, placements) {
  const { outline } = nets.data;
  const longer = Math.max(outline[2], outline[3]);
  const counts = [0, 1].map((k) => Math.ceil((LOAD_BINS * outline[k + 2]) / longer));
  const [columns, rows] = counts;
  const sums = new Float64Array(columns * rows);
  nets.weights.forEach((weight, net) => {
    const box = boxAround(nets.pins(net, placements));
    const [[left, right], [bottom, top]] = [0, 1].map((k) =>
      [box[k], box[k] + box[k + 2]].map((at) => {
        const bin = Math.floor(((at - outline[k]) / outline[k + 2]) * counts[k]);
        return Math.min(Math.max(bin, 0), counts[k] - 1);
      }),
    );
    const share = (weight * (box[2] + box[3])) / ((right - left + 1) * (top - bottom + 1));
    for (let row = bottom; row <= top; row++) {
      for (let column = left; column <= right; column++) sums[row * columns + column] += share;
    }
  });
  const mean = sums.reduce((all, sum) => all + sum) / sums.length || 1;
  const loads = Array.from(sums, (sum) => sum / mean);
  return { columns, rows, loads, peak: Math.max(...loads) };
}
