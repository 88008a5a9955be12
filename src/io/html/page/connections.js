// What a module is connected to, summed by what the user knows: instances of the hierarchy, and buses.

/** @typedef {{name: string, members: [id: number, weight: number][], weight: number}} Bundle */

/** The strongest bundles of the selected module that are drawn, and listed at first. */
export const FLY_LINES = 12;

/** The name of a bus from that of a bit: `data[3]` and `data_3_` are of `data[*]`. @type {(name: string) => string} */
export const busName = (name) =>
  name.replaceAll("\\", "").replace(/(\[\d+\]|<\d+>|_\d+_)$/, (bit, _, at) => (at ? "[*]" : bit));

/** What a module is summed with. A cluster is named after its instance, a divider, `cells` and a number. @type {(module: Module) => string} */
export const familyOf = ({ kind, name }) => {
  if (kind === "pad") return busName(name);
  if (kind !== "cluster") return name;
  const path = name.replaceAll("\\", "").replace(/.?cells\d+\w*$/, "");
  return path ? `cells of ${path}` : "cells of the top level";
};

/**
 * The items by their keys, in the order in which those first come.
 * @template T
 * @param {T[]} items
 * @param {(item: T) => string} keyOf
 */
export function grouped(items, keyOf) {
  /** @type {Map<string, T[]>} */
  const groups = new Map();
  for (const item of items) {
    const key = keyOf(item);
    if (!groups.get(key)?.push(item)) groups.set(key, [item]);
  }
  return [...groups];
}

/** The strongest come first. @type {(nets: import("./nets.js").Nets, id: number) => Bundle[]} */
export const bundles = (nets, id) =>
  grouped(nets.connections(id), ([other]) => familyOf(nets.data.modules[other]))
    .map(([name, members]) => ({
      name,
      members,
      weight: members.reduce((all, [, weight]) => all + weight, 0),
    }))
    .sort((a, b) => b.weight - a.weight);

/** The mean of what each member has, by their weights; NaN if one has no position. @type {(bundle: Bundle, placements: Placements, of: (rect: Rect) => number) => number} */
export const meanOver = ({ members, weight: total }, placements, of) =>
  members.reduce((mean, [id, weight]) => {
    const at = placements[id];
    return mean + (at ? of(at.rect) : Number.NaN) * (total > 0 ? weight / total : 1 / members.length);
  }, 0);
