// The search, and what is said of the selected module or net.

import { centerOf, distance } from "./design.js";
import { byId, counted, figure, link, make, paged, table } from "./elements.js";
import { FLY_LINES } from "./scene.js";

/** @typedef {import("./scene.js").Scene} Scene */
/** @typedef {import("./elements.js").Content} Content */

/** A link has a short form of a name that is longer than this. */
const LINK_LETTERS = 40;
const KINDS = {
  hard: "Hard module",
  soft: "Soft module",
  fixed: "Fixed module",
  cluster: "Cell cluster",
  pad: "Port",
};

/** @type {(scene: Scene, id: number) => HTMLElement} */
export const moduleLink = (scene, id) => {
  const { name, labels } = scene.data.modules[id];
  const text = labels?.find((label) => label.length <= LINK_LETTERS) ?? name;
  return Object.assign(
    link(text, () => scene.showModule(id)),
    { title: name },
  );
};

/** @type {(scene: Scene, net: number) => HTMLElement} */
export const netLink = (scene, net) => link(scene.nets.name(net), () => scene.showNet(net));

/** @type {(rect: Rect) => string} */
const region = ([x, y, width, height]) =>
  `${figure(width)} × ${figure(height)} at (${figure(x)}, ${figure(y)})`;

/** @type {(heading: string, items: Content[]) => Content[]} */
const listed = (heading, items) =>
  items.length ? [make("h3", heading), make("ul", ...items.map((item) => make("li", item)))] : [];

/** Where its wires would have it, which shows how much other modules and rules hold it back. */
function pullOn(/** @type {Scene} */ { data, nets, result }, /** @type {number} */ id) {
  const { kind, at } = data.modules[id];
  if (!at || !(kind === "hard" || kind === "soft") || !nets.ofModule[id].length) return [];
  const [dx, dy] = nets.bestShift(id, result);
  const ways = /** @type {const} */ ([
    [dx, "to the left", "to the right"],
    [dy, "down", "up"],
  ]).flatMap(([by, less, more], k) =>
    Math.abs(by) > 0.01 * at.rect[k + 2] ? [`${figure(Math.abs(by))} ${by < 0 ? less : more}`] : [],
  );
  const rest = `Its wires alone would move it ${ways.join(" and ")}.`;
  return [make("p", ways.length ? rest : "It is where its wires are shortest.")];
}

/** @type {(scene: Scene, id: number) => Content[]} */
function describeModule(scene, id) {
  const { data, nets, result, connections } = scene;
  const { name, kind, area, at, aspects, halo, fence, guide } = data.modules[id];
  const before = data.baseline?.[id];
  const pinsOn = (/** @type {number} */ net) => nets.pins(net, result, (other) => other === id);
  const pins = nets.ofModule[id].flatMap((net) => pinsOn(net).map((point) => ({ net, point })));
  const facts = [
    ["Size", at && kind !== "pad" && `${figure(at.rect[2])} × ${figure(at.rect[3])}`],
    ["Position", at ? `(${figure(at.rect[0])}, ${figure(at.rect[1])})` : "none"],
    ["Orientation", kind !== "pad" && at?.orientation],
    ["Area", area > 0 && figure(area)],
    ["Width / height", aspects?.map(figure).join(" to ")],
    ["With halo", halo && region(halo)],
    ["Fence", fence && region(fence)],
    ["Guide", guide && region(guide)],
    ["In the baseline", before && `${region(before.rect)}, ${before.orientation}`],
  ].flatMap(([label, value]) => (label && value ? [[label, value]] : []));
  const state = (/** @type {Constraint} */ { weight, holds, text }) =>
    `${weight === null ? "Required" : `Preferred, with weight ${figure(weight)}`}${holds ? ", and kept" : ""}: ${text}`;
  const connection = (/** @type {[number, number]} */ [other, weight]) => {
    const end = result[other];
    const way = at && end ? figure(distance(centerOf(at.rect), centerOf(end.rect))) : "";
    return [moduleLink(scene, other), figure(weight), way];
  };
  const isOwn = (/** @type {{modules: number[]}} */ { modules }) => modules.includes(id);
  return [
    make("h2", name),
    table([KINDS[kind], ""], facts),
    ...pullOn(scene, id),
    ...listed(
      "Violations",
      data.violations
        .filter(isOwn)
        .slice(0, 20)
        .map((violation) => violation.message),
    ),
    ...listed("Constraints", data.constraints.filter(isOwn).map(state)),
    make("h3", counted(connections.length, "connection")),
    paged(connections, FLY_LINES, (some) => table(["To", "Weight", "Distance"], some.map(connection))),
    make("h3", counted(pins.length, "pin")),
    paged(pins, 4, (some) =>
      table(
        ["Net", "x", "y"],
        some.map(({ net, point }) => [netLink(scene, net), ...point.map(figure)]),
      ),
    ),
  ];
}

/** @type {(scene: Scene, net: number, length: number) => Content[]} */
const describeNet = (scene, net, length) => [
  make("h2", scene.nets.name(net)),
  make("p", `This net has the weight ${figure(scene.nets.weights[net])} and the length ${figure(length)}.`),
  paged([...new Set(scene.nets.modules(net))], 12, (some) =>
    table(
      ["Its modules"],
      some.map((id) => [moduleLink(scene, id)]),
    ),
  ),
];

/** Whether the parts of the query between stars occur in order. DEF's backslashes and case do not matter. */
function matcher(/** @type {string} */ query) {
  const plain = (/** @type {string} */ text) => text.replaceAll("\\", "").toLowerCase();
  const parts = plain(query).split("*");
  return (/** @type {string} */ name) => {
    const text = plain(name);
    let from = 0;
    for (const part of parts) {
      from = text.indexOf(part, from);
      if (from < 0) return false;
      from += part.length;
    }
    return true;
  };
}

function setUpSearch(/** @type {Scene} */ scene) {
  const [input, list] = [byId("search", HTMLInputElement), byId("found", HTMLElement)];
  input.oninput = () => {
    const query = input.value.trim();
    const matches = matcher(query);
    // The shortest name that matches is the likeliest to be meant.
    const find = (/** @type {string[]} */ names) =>
      names
        .flatMap((name, index) => (query && name && matches(name) ? [index] : []))
        .sort((a, b) => names[a].length - names[b].length);
    const [modules, nets] = [find(scene.data.modules.map(({ name }) => name)), find(scene.data.nets.names)];
    const links = [
      ...modules.map((id) => () => moduleLink(scene, id)),
      ...nets.map((net) => () => netLink(scene, net)),
    ];
    const note = make("p", `Found ${counted(modules.length, "module")} and ${counted(nets.length, "net")}.`);
    const items = paged(links, 6, (some) => make("ul", ...some.map((item) => make("li", item()))));
    list.replaceChildren(...(query ? [note, items] : []));
    scene.found = modules;
    scene.changed();
  };
  input.onkeydown = (event) => {
    if (event.key === "Enter") list.querySelector("button")?.click();
  };
  document.onkeydown = (event) => {
    if (event.key === "/" && event.target !== input) {
      event.preventDefault();
      input.select();
      input.focus();
    } else if (event.key === "Escape") {
      input.value = "";
      input.dispatchEvent(new Event("input"));
      scene.select({});
    }
  };
}

export function setUpSelection(/** @type {Scene} */ scene, /** @type {number[]} */ lengths) {
  const panel = byId("selection", HTMLElement);
  scene.addEventListener("select", () => {
    const { module, net } = scene;
    const hadFocus = panel.contains(document.activeElement);
    panel.replaceChildren();
    if (module !== undefined) panel.append(...describeModule(scene, module));
    if (net !== undefined) panel.append(...describeNet(scene, net, lengths[net]));
    // The link that was pressed is gone. A choice in the picture must be seen, and one in a table stays at hand.
    if (hadFocus) (panel.querySelector("button") ?? scene.canvas).focus();
    if (document.activeElement === scene.canvas) panel.closest("aside")?.scrollTo(0, 0);
  });
  setUpSearch(scene);
}
