// The switches of the layers, the legend, and light or dark.

import { byId, make } from "./elements.js";

/** @typedef {import("./scene.js").Scene} Scene */

/** @type {(color: string) => HTMLElement} */
const swatch = (color) => {
  const box = Object.assign(make("span"), { className: "swatch" });
  box.style.background = `var(--${color})`;
  return box;
};

export function setUpLayers(/** @type {Scene} */ scene) {
  const { modules, blockages, constraints, violations, baseline, nets, buses } = scene.data;
  const has = (/** @type {string} */ kind) => modules.some((module) => module.kind === kind);
  /** @type {[id: string, label: string, color: string, exists: boolean][]} */
  const layers = [
    ["names", "Names", "ink", true],
    ["halos", "Halos", "halo", modules.some((module) => module.halo)],
    ["fences", "Fences", "fence", modules.some((module) => module.fence)],
    ["blockages", "Blockages", "faint", blockages.length > 0],
    ["ports", "Ports", "pad", has("pad")],
    ["clusters", "Cell clusters", "cluster", has("cluster")],
    ["constraints", "Constraints", "constraint", constraints.length > 0],
    ["buses", "Buses", "bus", buses.routes.some(({ bands }) => bands.length)],
    ["pins", "Pins of buses", "bus", buses.pins.length > 0],
    ["channels", "Channels", "load", buses.channels.length > 0],
    ["violations", "Violations", "fault", violations.length > 0],
    ["load", "Routing load", "load", nets.weights.length > 0],
    ["moves", "Moves", "ink", baseline !== null],
  ];
  const [panel, scale] = [byId("layers", HTMLElement), byId("load-scale", HTMLElement)];
  for (const [id, label, color] of layers.filter(([, , , exists]) => exists)) {
    const box = Object.assign(make("input"), {
      type: "checkbox",
      checked: id !== "load" && id !== "channels",
    });
    const follow = () => {
      scene.layers[box.checked ? "add" : "delete"](id);
      scale.hidden = !scene.layers.has("load");
      if (!scale.hidden)
        scale.textContent = `The strongest shade has ${scene.load.peak.toFixed(1)} times the mean wire per area.`;
      scene.changed();
    };
    box.onchange = follow;
    follow();
    panel.append(make("label", box, " ", swatch(color), label));
  }
  panel.after(
    make(
      "p",
      ...["hard", "soft", "fixed"].filter(has).flatMap((kind) => [swatch(kind), `${kind} module\u2003`]),
    ),
  );
}

export function setUpTheme(/** @type {Scene} */ scene) {
  const system = matchMedia("(prefers-color-scheme: dark)");
  const choose = (/** @type {boolean | undefined} */ isDark) => {
    document.documentElement.classList.toggle("dark", isDark);
    scene.changed();
  };
  system.onchange = () => choose(system.matches);
  byId("theme", HTMLButtonElement).onclick = () =>
    choose(!document.documentElement.classList.contains("dark"));
  choose(system.matches);
}
