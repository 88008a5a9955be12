// Finds modules and nets by whatever the page prints for them, and by what people type for that.

import { busName, familyOf } from "./connections.js";
import { bullets, byId, make, paged } from "./elements.js";
import { moduleLink, netLink } from "./links.js";
import { counted } from "./numbers.js";

/** @typedef {import("./scene.js").Scene} Scene */

/** DEF's backslashes and case do not matter. @type {(text: string) => string} */
const plain = (text) => text.replaceAll("\\", "").toLowerCase();

/** What stands for any text in a query: first the marks of a pattern and of a short label, then any separator. */
const GAPS = [/[*·…]|\.\.\./, /[^\p{L}\p{N}?]+/u];

/** Whether the parts of a query occur in order. A `?` is any one letter. @type {(query: string, gap: RegExp) => (text: string) => boolean} */
const matcher = (query, gap) => {
  const literal = (/** @type {string} */ part) =>
    part.replace(/[$()*+./[\]^{|}]/g, "\\$&").replaceAll("?", ".");
  const parts = query.split(gap).flatMap((part) => (part ? [new RegExp(literal(part), "gu")] : []));
  if (!parts.length && gap !== GAPS[0]) return () => false;
  return (text) => {
    let from = 0;
    return parts.every((part) => {
      part.lastIndex = from;
      const isFound = part.test(text);
      from = part.lastIndex;
      return isFound;
    });
  };
};

/**
 * The numbers of the things that have a text which matches. One that has the very query comes first, and then
 * the shortest, which is the likeliest to be meant.
 * @type {(things: string[][], query: string, matches: (text: string) => boolean) => [number: number, rank: number][]}
 */
const ranked = (things, query, matches) =>
  things.flatMap((texts, number) => {
    const rank = texts.includes(query) ? 0 : texts.find(matches)?.length;
    return rank === undefined ? [] : [/** @type {[number, number]} */ ([number, rank])];
  });

/** @type {(scene: Scene) => string[][][]} */
const textsOf = ({ data, nets }) => {
  const tags = (/** @type {Module} */ { tags = {} }) => Object.entries(tags).map((tag) => tag.join("="));
  return [
    data.modules.map((each) => [each.name, ...(each.labels ?? []), familyOf(each), ...tags(each)]),
    nets.weights.map((_, net) => [nets.name(net), busName(nets.name(net))]),
  ].map((things) => things.map((texts) => [...new Set(texts)].map(plain)));
};

export function setUpSearch(/** @type {Scene} */ scene) {
  const [input, list] = [byId("search", HTMLInputElement), byId("found", HTMLElement)];
  /** @type {string[][][] | undefined} */
  let texts;
  input.oninput = () => {
    const query = plain(input.value.trim());
    /** @type {[number, number][][]} */
    let found = [[], []];
    for (const gap of query ? GAPS : []) {
      texts ??= textsOf(scene);
      const matches = matcher(query, gap);
      if (!found.flat().length) found = texts.map((things) => ranked(things, query, matches));
    }
    const [modules, nets] = found;
    const links = [
      ...modules.map(([id, rank]) => ({ rank, make: () => moduleLink(scene, id) })),
      // Of partial matches, the modules come first.
      ...nets.map(([net, rank]) => ({ rank: rank && rank + 1e6, make: () => netLink(scene, net) })),
    ].sort((a, b) => a.rank - b.rank);
    const note = make("p", `Found ${counted(modules.length, "module")} and ${counted(nets.length, "net")}.`);
    const items = paged(links, 6, (some) => bullets(some.map((item) => item.make())));
    list.replaceChildren(...(query ? [note, items] : []));
    scene.found = modules.map(([id]) => id);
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
