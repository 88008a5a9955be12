// What is said of the selected module, net or channel, at the moment that the picture shows.

import { busName, FLY_LINES, grouped, meanOver } from "./connections.js";
import { centerOf, cornersOf, distance } from "./design.js";
import { bullets, byId, facts, link, make, paged, sum, table } from "./elements.js";
import { familyLink, moduleLink, netLink } from "./links.js";
import { counted, figure, percent } from "./numbers.js";
import { constraintText, describeWhole } from "./overview.js";

/** @typedef {import("./scene.js").Scene} Scene */
/** @typedef {import("./elements.js").Content} Content */
/** @typedef {import("./elements.js").Cell} Cell */

const KINDS = {
  hard: "Hard module",
  soft: "Soft module",
  fixed: "Fixed module",
  cluster: "Cell cluster",
  pad: "Port",
};

/** @type {(heading: string, items: Content[]) => Content[]} */
const listed = (heading, items) => (items.length ? [make("h3", heading), paged(items, 6, bullets)] : []);

/**
 * A table under a heading, unless it would be empty.
 * @template T
 * @param {string} heading
 * @param {T[]} items
 * @param {string[]} heads
 * @param {(item: T) => Cell[]} row
 * @returns {Content[]}
 */
const tabled = (heading, items, heads, row, page = 6) =>
  items.length ? [make("h3", heading), paged(items, page, (some) => table(heads, some.map(row)))] : [];

/** Where its wires would have it, which shows how much other modules and rules hold it back. */
function pullOn(/** @type {Scene} */ { data, nets, placements, units }, /** @type {number} */ id) {
  const [{ kind }, at] = [data.modules[id], placements[id]];
  const isKnown = nets.ofModule[id].every((net) => !Number.isNaN(nets.length(net, placements)));
  if (!at || !(kind === "hard" || kind === "soft") || !nets.ofModule[id].length || !isKnown) return [];
  const [dx, dy] = nets.bestShift(id, placements);
  const ways = /** @type {const} */ ([
    [dx, "to the left", "to the right"],
    [dy, "down", "up"],
  ]).flatMap(([by, less, more], k) =>
    Math.abs(by) > 0.01 * at.rect[k + 2] ? [`${units.length(Math.abs(by))} ${by < 0 ? less : more}`] : [],
  );
  const rest = `Its wires alone would move it ${ways.join(" and ")}.`;
  return [make("p", ways.length ? rest : "It is where its wires are shortest.")];
}

/** @type {(scene: Scene, id: number) => HTMLElement} */
function moduleFacts({ data, units, placements, moment: { step }, isResult }, id) {
  const { kind, area, aspects, polygon, halo, fence, guide, tags, pinSides, feedthrough } = data.modules[id];
  const [at, before] = [placements[id], data.baseline?.former[id]];
  const turn = (/** @type {Placement} */ { orientation }) => data.orientations[orientation].name;
  const growth = at && aspects && isResult && kind === "soft" ? (at.rect[2] * at.rect[3]) / area - 1 : 0;
  return facts([
    ["Kind", KINDS[kind]],
    ["Size", at && kind !== "pad" && units.size(at.rect.slice(2), step)],
    ["Position", at ? units.point(at.rect.slice(0, 2), step) : "none"],
    ["Orientation", kind !== "pad" && at && turn(at)],
    [
      "Area",
      area > 0 && units.area(area) + (growth >= 0.001 ? `, and it has grown by ${percent(growth)}` : ""),
    ],
    [
      "Corners",
      at &&
        polygon &&
        cornersOf(data, id, at)
          .map((corner) => units.point(corner, step))
          .join(" "),
    ],
    ["Width / height", aspects?.map(figure).join(" to ")],
    ["With halo", isResult && halo?.map((rect) => units.region(rect)).join("; ")],
    ["Fence", fence && units.region(fence)],
    ["Guide", guide && units.region(guide)],
    ["Sides for pins", pinSides],
    ["Feedthroughs", feedthrough !== undefined && `may pass, and add ${percent(feedthrough)} of their area`],
    [
      "Tags",
      tags &&
        Object.entries(tags)
          .map((tag) => tag.join("="))
          .join(", "),
    ],
    ["In the baseline", before && `${units.region(before.rect)}, ${turn(before)}`],
  ]);
}

/** Its logic and its ports, and then its nets by their buses. @type {(scene: Scene, id: number) => Content[]} */
function wiringOf(scene, id) {
  const { nets, placements, connections, units } = scene;
  const at = placements[id];
  const total = sum(connections.map(({ weight }) => weight)) || 1;
  const away = (/** @type {Rect} */ other) =>
    at ? distance(centerOf(at.rect), centerOf(other)) : Number.NaN;
  const weightOf = (/** @type {number[]} */ some) => sum(some.map((net) => nets.weights[net]));
  const buses = grouped(nets.ofModule[id], (net) => busName(nets.name(net))).filter(
    ([, bits]) => bits.length > 1,
  );
  buses.sort((a, b) => weightOf(b[1]) - weightOf(a[1]));
  return [
    ...tabled(
      counted(connections.length, "connection"),
      connections,
      ["To", "Weight", "Share", units.heading("Distance")],
      (bundle) => [
        familyLink(
          scene,
          bundle.name,
          bundle.members.map(([other]) => other),
        ),
        bundle.weight,
        percent(bundle.weight / total),
        meanOver(bundle, placements, away),
      ],
      FLY_LINES,
    ),
    ...tabled(
      counted(buses.length, "bus", "buses"),
      buses,
      ["Bus", "Nets", units.heading("Mean length")],
      ([name, bits]) => [
        link(name, () => scene.mark([...new Set(bits.flatMap((net) => nets.modules(net)))])),
        bits.length,
        sum(bits.map((net) => nets.length(net, placements))) / bits.length,
      ],
    ),
  ];
}

/** Those of routes in place of those of their nets. @type {(scene: Scene, id: number) => Content[]} */
function pinsOf(scene, id) {
  const { data, nets, placements, units, isResult } = scene;
  const stretches = data.buses.pins.filter(({ module }) => isResult && module === id);
  const plain = nets.ofModule[id].filter((net) => !isResult || !nets.routes[net].length);
  const pins = plain.flatMap((net) =>
    nets.pins(net, placements, (other) => other === id).map((point) => ({ net, point })),
  );
  const heads = ["Bus", "Wires", "Side", units.heading("From"), units.heading("To")];
  return [
    ...tabled("Pins of buses", stretches, heads, ({ route, side, span }) => {
      const { net, wires } = data.buses.routes[route];
      return [
        netLink(scene, net),
        wires,
        nets.modules(net).includes(id) ? side : `${side}, passing`,
        ...span,
      ];
    }),
    ...tabled(
      counted(pins.length, "pin"),
      pins,
      ["Net", units.heading("x"), units.heading("y")],
      ({ net, point }) => [netLink(scene, net), ...point],
      4,
    ),
  ];
}

/** @type {(scene: Scene, id: number) => Content[]} */
function describeModule(scene, id) {
  const { data, isResult } = scene;
  const isOwn = (/** @type {{modules: number[]}} */ { modules }) => isResult && modules.includes(id);
  return [
    make("h2", data.modules[id].name),
    moduleFacts(scene, id),
    ...pullOn(scene, id),
    ...listed(
      "Violations",
      data.violations.filter(isOwn).map(({ message }) => message),
    ),
    ...wiringOf(scene, id),
    ...listed(
      "Constraints",
      data.constraints.filter(isOwn).map((each) => constraintText(scene, each)),
    ),
    ...pinsOf(scene, id),
  ];
}

/** @type {(scene: Scene, numbers: number[]) => Content[]} */
const routeTable = (scene, numbers) =>
  tabled(
    counted(numbers.length, "route"),
    numbers,
    ["Bus", "To", "Wires", scene.units.heading("Length")],
    (number) => {
      const { net, to, wires, length } = scene.data.buses.routes[number];
      return [netLink(scene, net), moduleLink(scene, to), wires, length];
    },
  );

/** @type {(scene: Scene, net: number) => Content[]} */
function describeNet(scene, net) {
  const { data, nets, units, placements, isResult } = scene;
  const length = nets.length(net, placements);
  const modules = [...new Set(nets.modules(net))];
  return [
    make("h2", nets.name(net)),
    facts([
      ["Weight", figure(nets.weights[net])],
      ["Wires", data.nets.wires[net] > 0 && figure(data.nets.wires[net])],
      ["Length", Number.isNaN(length) ? "unknown, as a pin has no position" : units.length(length)],
    ]),
    ...routeTable(scene, isResult ? nets.routes[net] : []),
    ...listed(
      counted(modules.length, "module"),
      modules.map((id) => moduleLink(scene, id)),
    ),
  ];
}

/** @type {(data: Data, channel: Channel) => string} */
export const channelName = ({ modules }, { walls }) =>
  walls.map((wall) => (wall === null ? "the outline" : modules[wall].name)).join(" and ");

/** @type {(scene: Scene, channel: Channel) => Content[]} */
const describeChannel = (scene, channel) => [
  make("h2", `Between ${channelName(scene.data, channel)}`),
  facts([
    ["Place", scene.units.region(channel.rect)],
    ["Width", scene.units.length(channel.room)],
    ["Its routes take", scene.units.length(channel.load)],
  ]),
  ...routeTable(scene, channel.routes),
];

/** The details have a pane of their own, so that nothing else moves when they change. */
export function setUpDetails(/** @type {Scene} */ scene) {
  const panel = byId("selection", HTMLElement);
  const describe = () => {
    const { module, net, channel, data, moment, isResult } = scene;
    const note = isResult ? [] : [make("p", `These figures are of: ${moment.title}.`)];
    if (module !== undefined) return [...note, ...describeModule(scene, module)];
    if (net !== undefined) return [...note, ...describeNet(scene, net)];
    if (channel !== undefined && isResult) return describeChannel(scene, data.buses.channels[channel]);
    return describeWhole(scene);
  };
  const fill = (/** @type {number} */ place) => {
    // The link that was pressed is about to go.
    const hadFocus = panel.contains(document.activeElement);
    panel.replaceChildren(...describe());
    panel.scrollTop = place;
    if (hadFocus) panel.focus({ preventScroll: true });
  };
  scene.addEventListener("select", () => fill(0));
  scene.addEventListener("step", () => fill(panel.scrollTop));
  fill(0);
}
