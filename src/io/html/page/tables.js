// The lists that lead into the picture: problems, nets, and what has moved.

import { centerOf, distance, hasMoved, overlapOf } from "./design.js";
import { byId, counted, figure, link, make, paged, percent, table } from "./elements.js";
import { moduleLink, netLink } from "./selection.js";

/** @typedef {import("./scene.js").Scene} Scene */

/** @type {(text: string) => string} */
const sentence = (text) => `${text.charAt(0).toUpperCase()}${text.slice(1)}`;

/** Long decimals outside quotes get six digits. @type {(text: string) => string} */
const rounded = (text) =>
  text.replace(/'[^']*'|\d+\.\d{7,}/g, (word) => (word[0] === "'" ? word : figure(Number(word))));

export function listTrouble(/** @type {Scene} */ scene) {
  const { failure, unmet, warnings } = scene.data;
  // The largest overlaps come first, after all other kinds.
  const sizes = scene.data.violations.map((violation) => {
    const common = overlapOf(scene.data, violation);
    return { violation, size: common ? common[2] * common[3] : Number.MAX_VALUE };
  });
  const violations = sizes.sort((a, b) => b.size - a.size).map(({ violation }) => violation);
  const panel = byId("trouble", HTMLElement);
  const item = (/** @type {Violation} */ { message, modules }) =>
    make(
      "li",
      link(rounded(message), () => scene.showModule(modules[0])),
    );
  if (failure) panel.append(make("p", `${sentence(failure)}.`));
  for (const [noun, all] of Object.entries({ violation: violations, "unmet preference": unmet })) {
    if (all.length)
      panel.append(
        make("h3", counted(all.length, noun)),
        paged(all, 5, (some) => make("ul", ...some.map(item))),
      );
  }
  if (warnings.length) {
    const list = paged(warnings, 5, (some) => make("ul", ...some.map((warning) => make("li", warning))));
    panel.append(make("h3", counted(warnings.length, "warning")), list);
  }
  panel.hidden = panel.children.length === 1;
}

export function listNets(/** @type {Scene} */ scene, /** @type {number[]} */ lengths) {
  const { weights } = scene.nets;
  const total = lengths.reduce((sum, length, net) => sum + length * weights[net], 0) || 1;
  const row = (/** @type {number} */ net) => [
    netLink(scene, net),
    figure(weights[net]),
    figure(lengths[net]),
    percent((weights[net] * lengths[net]) / total),
  ];
  const rank = (/** @type {number[]} */ by) => {
    const order = [...weights.keys()].sort((a, b) => by[b] - by[a] || lengths[b] - lengths[a]);
    const list = paged(order, 8, (some) => table(["Net", "Weight", "Length", "Share"], some.map(row)));
    byId("net-table", HTMLElement).replaceChildren(list);
  };
  byId("longest", HTMLInputElement).onchange = () => rank(lengths);
  byId("heaviest", HTMLInputElement).onchange = () => rank(weights);
  rank(byId("heaviest", HTMLInputElement).checked ? weights : lengths);
}

/** Both placements are scored on today's nets. A module that the baseline lacks counts where it is now. */
export function listMoves(/** @type {Scene} */ scene, /** @type {number[]} */ lengths) {
  const { data, nets, result } = scene;
  if (!data.baseline) return;
  const former = data.baseline.map((at, id) => at ?? result[id]);
  const before = nets.lengths(former).map((length, net) => length * nets.weights[net]);
  const gains = before.map((length, net) => length - lengths[net] * nets.weights[net]);
  const sum = (/** @type {number[]} */ all) => all.reduce((a, b) => a + b, 0);
  const [old, gain] = [sum(before), sum(gains)];
  const blocks = [...result.keys()].filter((id) => !["cluster", "pad"].includes(data.modules[id].kind));
  const moves = blocks.flatMap((id) => {
    const [from, to] = [former[id], result[id]];
    if (!from || !to || !hasMoved(data, id)) return [];
    const way = distance(centerOf(from.rect), centerOf(to.rect));
    return [{ id, way, gain: sum(nets.ofModule[id].map((net) => gains[net])) }];
  });
  moves.sort((a, b) => b.way - a.way);
  const added = blocks.filter((id) => !data.baseline?.[id]).length;
  const change = `${percent(Math.abs(gain) / (old || 1))} ${gain < 0 ? "longer" : "shorter"}`;
  const rows = (/** @type {typeof moves} */ some) =>
    some.map((move) => [moduleLink(scene, move.id), figure(move.way), figure(move.gain)]);
  const panel = byId("comparison", HTMLElement);
  panel.append(
    make(
      "p",
      `${figure(moves.length)} of ${counted(blocks.length, "module")} moved${added ? `, and ${figure(added)} had no position` : ""}.`,
    ),
    make("p", `The wirelength went from ${figure(old)} to ${figure(old - gain)}, which is ${change}.`),
    paged(moves, 8, (some) => table(["Module", "Moved by", "Its nets gained"], rows(some))),
  );
  panel.hidden = false;
}
