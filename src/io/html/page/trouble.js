// What is wrong with the result, the cause first.

import { grouped } from "./connections.js";
import { overlapArea } from "./design.js";
import { bullets, byId, link, make, paged } from "./elements.js";
import { counted } from "./numbers.js";

/** @typedef {import("./scene.js").Scene} Scene */

/** The kinds of violation, each before those that may follow from it. A kind has a noun, and its plural. */
const FAULTS = [
  ["overlap", "overlap"],
  ["on_blockage", "module on a blockage", "modules on blockages"],
  ["outside_outline", "module outside the outline", "modules outside the outline"],
  ["outside_fence", "module outside its fence", "modules outside their fences"],
  ["constraint", "broken constraint"],
  ["too_full", "place that is too full", "places that are too full"],
  ["wrong_route", "wrong route"],
  ["wrong_pin", "wrong pin"],
  ["unrouted", "bus that is not routed", "buses that are not routed"],
  ["wrong_shape", "wrong shape"],
  ["wrong_orientation", "wrong orientation"],
  ["unplaced", "module without a position", "modules without a position"],
  ["off_grid", "module off its grid", "modules off their grid"],
];

export function listTrouble(/** @type {Scene} */ scene) {
  const { failure, violations, unmet, warnings, isInMicrons } = scene.data;
  const panel = byId("trouble", HTMLElement);
  const item = (/** @type {Violation} */ { message, modules }) =>
    link(message, () => {
      scene.goTo(scene.data.stills.length);
      scene.select({ module: modules[0] });
      scene.mark(modules);
    });
  const list = (/** @type {Violation[]} */ all, /** @type {string[]} */ [noun, plural]) => {
    all.sort((a, b) => overlapArea(b) - overlapArea(a));
    const heading = make("h3", counted(all.length, noun, plural));
    if (all.length)
      panel.append(
        heading,
        paged(all, 5, (some) => bullets(some.map(item))),
      );
  };
  if (failure)
    panel.append(
      make("p", `${failure.replace(/^[a-z]+ /, (word) => word[0].toUpperCase() + word.slice(1))}.`),
    );
  const byKind = new Map(grouped(violations, ({ kind }) => kind));
  for (const [kind, ...nouns] of FAULTS) list(byKind.get(kind) ?? [], nouns);
  list(unmet, ["unmet preference"]);
  if (warnings.length)
    panel.append(make("h3", counted(warnings.length, "warning")), paged(warnings, 5, bullets));
  panel.hidden = panel.children.length === 1;
  if (isInMicrons && violations.length + unmet.length) panel.append(make("p", "These lengths are in µm."));
}
