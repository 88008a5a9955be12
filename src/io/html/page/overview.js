// The figures of the whole floorplan: the header, and the details while nothing is selected.

import { isBlock } from "./design.js";
import { bullets, byId, facts, link, make, paged, sum } from "./elements.js";
import { counted, figure, percent } from "./numbers.js";

/** @typedef {import("./scene.js").Scene} Scene */
/** @typedef {Parameters<typeof facts>[0]} Facts */

export function setUpHeader(/** @type {Scene} */ scene) {
  const { title, failure, violations, modules, nets } = scene.data;
  const legality = violations.length ? counted(violations.length, "violation") : "legal";
  const verdict = failure ? `the run failed, and this is its least bad placement (${legality})` : legality;
  const blocks = modules.filter(isBlock);
  const area = sum(blocks.map((block) => block.area));
  const follow = () => {
    const { moment, units, isResult } = scene;
    const [, , width, height] = moment.outline;
    byId("verdict", HTMLElement).textContent =
      `${title}: ${isResult ? verdict : `${moment.title}, not the result`}`;
    byId("summary", HTMLElement).textContent = [
      moment.wirelength === null
        ? "Modules with no position are not drawn, and the lengths of their nets are unknown"
        : `Wirelength ${units.length(moment.wirelength)}`,
      `${counted(blocks.length, "module")} in ${percent(area / (width * height))} of ${units.size([width, height])}`,
      counted(modules.filter(({ kind }) => kind === "pad").length, "port"),
      counted(nets.weights.length, "net"),
    ].join(" · ");
  };
  document.title = `${title}: floorplan`;
  scene.addEventListener("step", follow);
  follow();
}

/** @type {(scene: Scene) => Facts} */
const chipFacts = (scene) => {
  const { data, units } = scene;
  const { statistics: all } = data;
  const lack = data.failure ? "the run failed" : "the placement has not been run or evaluated";
  if (!(all.density_asked > 0)) return [["Figures", `none, as ${lack}`]];
  const [x, y] = [all.routing_load_x, all.routing_load_y];
  const side = Math.min(data.outline[2], data.outline[3]) / 50;
  const show = () => scene.reveal([x - side / 2, y - side / 2, side, side]);
  const factors = ["routing", "overflow", "raggedness", "preferences"];
  return [
    ["Die", units.region([all.die_x, all.die_y, all.die_width, all.die_height])],
    ["Cell density", `${percent(all.density_needed)} needed, ${percent(all.density_asked)} asked for`],
    [
      "Worst routing load",
      all.routing_load > 0 &&
        link(`${percent(all.routing_load)} of the tracks, at ${units.point([x, y], side / 10)}`, show),
    ],
    ["Cut off", `${percent(all.cut_off)} of the cells' space`],
    ["Cost", figure(all.cost)],
    ["Its factors", factors.map((part) => `${all[`cost_${part}`].toFixed(3)} ${part}`).join(", ")],
  ];
};

/** @type {(scene: Scene) => Facts} */
const busFacts = ({ data, units }) => {
  const { routes, channels } = data.buses;
  const fullest = channels.reduce((most, { load, room }) => Math.max(most, load / room), 0);
  return [
    [
      "Routes",
      `${figure(routes.length)}, for ${counted(new Set(routes.map(({ net }) => net)).size, "bus", "buses")}`,
    ],
    ["Routed wire", units.length(sum(routes.map(({ wires, length }) => wires * length)))],
    ["Feedthroughs", data.statistics.feedthrough_area > 0 && units.area(data.statistics.feedthrough_area)],
    ["Fullest channel", channels.length > 0 && Number.isFinite(fullest) && percent(fullest)],
  ];
};

/** @type {(scene: Scene, constraint: Constraint) => string} */
export const constraintText = ({ units }, { weight, holds, text, region }) => {
  const status = weight === null ? "Required" : `Preferred, with weight ${figure(weight)}`;
  return `${status}${holds ? ", and kept" : ""}: ${text}${region ? `. Its region is ${units.region(region)}` : ""}`;
};

/** @type {(scene: Scene) => Node[]} */
export function describeWhole(scene) {
  const { data, units } = scene;
  const item = (/** @type {Constraint} */ each) =>
    link(constraintText(scene, each), () => scene.mark(each.modules));
  const isStale = data.isEdited && data.statistics.total_seconds > 0;
  return [
    make("h3", "The result"),
    ...(data.failure && data.violations.length
      ? [make("p", `The worst: ${data.violations[0].message}.`)]
      : []),
    facts([
      [data.isChip ? "Core" : "Outline", units.region(data.outline)],
      ["Area of modules", units.area(sum(data.modules.filter(isBlock).map(({ area }) => area)))],
      ...(data.isChip ? chipFacts(scene) : []),
      ...(data.buses.routes.length ? busFacts(scene) : []),
    ]),
    ...(isStale ? [make("p", "The design was edited after the run that gave these figures.")] : []),
    make("p", "Select a module or a net to see its details here."),
    ...(data.constraints.length ? [make("h3", counted(data.constraints.length, "constraint"))] : []),
    paged(data.constraints, 6, (some) => bullets(some.map(item))),
  ];
}
