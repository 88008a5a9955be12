// The tables that lead into the picture: the nets, and what has moved.

import { centerOf, distance, hasMoved, isBlock } from "./design.js";
import { byId, make, paged, sum, table } from "./elements.js";
import { moduleLink, netLink } from "./links.js";
import { counted, figure, percent } from "./numbers.js";

/** @typedef {import("./scene.js").Scene} Scene */

/** Of the moment that the picture shows. Nets whose length is unknown come last. */
export function listNets(/** @type {Scene} */ scene) {
  const { nets, units } = scene;
  const heaviest = byId("heaviest", HTMLInputElement);
  let isDue = false;
  const fill = () => {
    isDue = false;
    const lengths = nets.weights.map((_, net) => nets.length(net, scene.placements));
    const total = sum(lengths.map((length, net) => length * nets.weights[net]));
    const row = (/** @type {number} */ net) => {
      const share = Number.isNaN(total) ? total : percent((nets.weights[net] * lengths[net]) / (total || 1));
      return [netLink(scene, net), nets.weights[net], lengths[net], share];
    };
    const known = lengths.map((length) => (Number.isNaN(length) ? -1 : length));
    const by = heaviest.checked ? nets.weights : known;
    const order = [...by.keys()].sort((a, b) => by[b] - by[a] || known[b] - known[a]);
    const list = paged(order, 8, (some) =>
      table(["Net", "Weight", units.heading("Length"), "Share"], some.map(row)),
    );
    byId("net-table", HTMLElement).replaceChildren(list);
  };
  byId("longest", HTMLInputElement).onchange = fill;
  heaviest.onchange = fill;
  scene.addEventListener("step", () => {
    if (!isDue) requestAnimationFrame(fill);
    isDue = true;
  });
  fill();
}

/** @type {(scene: Scene, scores: Baseline["scores"]) => string} */
const verdictOn = ({ data, units }, scores) => {
  if (!scores) return "The wirelengths are unknown, as some modules have no position.";
  const { before, after } = scores;
  const share = percent(Math.abs(after - before) / (before || 1));
  const change = share === percent(0) ? "as long" : `${share} ${after > before ? "longer" : "shorter"}`;
  const subject = data.isChip
    ? "Checked with the cells settled anew around each, the wirelength"
    : "The wirelength";
  return `${subject} went from ${units.length(before)} to ${units.length(after)}, which is ${change}.`;
};

export function listMoves(/** @type {Scene} */ scene) {
  const { data, units } = scene;
  if (!data.baseline) return;
  const { former, scores } = data.baseline;
  const blocks = [...former.keys()].filter((id) => isBlock(data.modules[id]));
  const moves = blocks.flatMap((id) => {
    const [from, to] = [former[id], data.modules[id].at];
    return from && to && hasMoved(data, id)
      ? [{ id, way: distance(centerOf(from.rect), centerOf(to.rect)) }]
      : [];
  });
  moves.sort((a, b) => b.way - a.way);
  const added = blocks.filter((id) => !former[id]).length;
  const row = (/** @type {(typeof moves)[0]} */ { id, way }) => [
    moduleLink(scene, id),
    way,
    scores?.gains[id] ?? Number.NaN,
  ];
  const heads = ["Module", units.heading("Moved by"), units.heading("Its nets gained")];
  const moved = `${figure(moves.length)} of ${counted(blocks.length, "module")} moved`;
  const panel = byId("comparison", HTMLElement);
  panel.append(
    make("p", `${moved}${added ? `, and ${figure(added)} had no position` : ""}.`),
    make("p", verdictOn(scene, scores)),
    paged(moves, 8, (some) => table(heads, some.map(row))),
  );
  panel.hidden = false;
}
