// Links from the panels into the picture.

import { link } from "./elements.js";

/** @typedef {import("./scene.js").Scene} Scene */

/** A link has a short form of a name that is longer than this. */
const LINK_LETTERS = 40;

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

/** It marks all of several modules. @type {(scene: Scene, name: string, ids: number[]) => HTMLElement} */
export const familyLink = (scene, name, ids) =>
  ids.length === 1 && scene.data.modules[ids[0]].kind !== "cluster"
    ? moduleLink(scene, ids[0])
    : link(name, () => scene.mark(ids));
