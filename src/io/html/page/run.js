// The run: its times, curves and options, and the slider through its stages.

import { byId, figure, make, percent, table } from "./elements.js";

/** @typedef {import("./scene.js").Scene} Scene */
/** @typedef {{stage: string, title: string, wirelength: number, overlap: number}} Moment */

/** The plot's edges in a picture of 360 by 100. */
const PLOT = { left: 74, right: 354, top: 8, bottom: 80 };

/** @type {(tag: string, attributes: Record<string, string | number>, ...contents: (Node | string)[]) => SVGElement} */
const shape = (tag, attributes, ...contents) => {
  const made = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, String(value));
  made.append(...contents);
  return made;
};

/** @type {(scene: Scene, moments: Moment[], key: "wirelength" | "overlap", format: typeof figure) => SVGElement} */
const curve = (scene, moments, key, format) => {
  const { left, right, top, bottom } = PLOT;
  const values = moments.map((moment) => moment[key]);
  const most = Math.max(...values, key === "overlap" ? 0.01 : 0);
  const x = (/** @type {number} */ step) => left + ((right - left) * step) / (moments.length - 1);
  const y = (/** @type {number} */ step) => bottom - ((bottom - top) * values[step]) / (most || 1);
  const starts = [...moments.keys()].filter((step) => moments[step].stage !== moments[step - 1]?.stage);
  const marker = shape("circle", { r: 4, fill: "currentColor" });
  const follow = () => {
    marker.setAttribute("cx", String(x(scene.step)));
    marker.setAttribute("cy", String(y(scene.step)));
  };
  scene.addEventListener("step", follow);
  follow();
  const grid = `M${left} ${bottom}H${right}${starts.map((step) => `M${x(step)} ${top}V${bottom}`).join("")}`;
  const points = values.map((_, step) => `${x(step)},${y(step)}`).join(" ");
  const label = `The ${key} goes from ${format(values[0])} to ${format(values[values.length - 1])}.`;
  const stages = starts.map((step) => moments[step].stage).join(", ");
  return shape(
    "svg",
    { class: "curve", viewBox: "0 0 360 100", role: "img", "aria-label": label },
    shape("path", { d: grid, stroke: "var(--rule)" }),
    shape("polyline", { points, fill: "none", stroke: "currentColor", "stroke-width": 2 }),
    shape("text", { x: left - 6, y: top + 4, "text-anchor": "end" }, format(most)),
    shape("text", { x: left - 6, y: bottom, "text-anchor": "end" }, "0"),
    shape("text", { x: left, y: 95 }, `Stages, between the lines: ${stages}`),
    marker,
  );
};

function setUpSlider(/** @type {Scene} */ scene, /** @type {Moment[]} */ moments) {
  const slider = byId("slider", HTMLInputElement);
  const caption = () => {
    const { stage, title, wirelength, overlap } = moments[scene.step];
    const text = `${title} (${stage}): wirelength ${figure(wirelength)}, overlap ${percent(overlap)}`;
    byId("moment", HTMLOutputElement).value = text;
    slider.ariaValueText = text;
  };
  slider.max = String(scene.step);
  slider.valueAsNumber = scene.step;
  slider.oninput = () => scene.goTo(slider.valueAsNumber);
  scene.addEventListener("step", caption);
  caption();
  byId("timeline", HTMLElement).hidden = false;
}

export function describeRun(/** @type {Scene} */ scene) {
  const { statistics, stills, options, wirelength, violations, version } = scene.data;
  const panel = byId("run", HTMLElement);
  const stages = {
    global: "Global floorplanning",
    legalize: "Legalization",
    refine: "Refinement",
    total: "All",
  };
  const times = Object.entries(stages).map(([key, name]) => [name, statistics[`${key}_seconds`].toFixed(3)]);
  const hasRun = statistics.total_seconds > 0;
  panel.append(hasRun ? table(["Stage", "Seconds"], times) : make("p", "No run made this placement."));
  if (statistics.timed_out) panel.append(make("p", "The time limit cut the run short."));
  const last = stills.at(-1);
  if (last && wirelength !== null) {
    const end = violations.length ? last : { stage: "refine", overlap: 0 };
    const moments = [...stills, { ...end, title: "Result", wirelength }];
    panel.append(make("h3", "Wirelength"), curve(scene, moments, "wirelength", figure));
    panel.append(make("h3", "Overlap"), curve(scene, moments, "overlap", percent));
    setUpSlider(scene, moments);
  } else if (hasRun) {
    panel.append(
      make(
        "p",
        "Curves and a slider need a run with the option record that moves something, and no edit after it.",
      ),
    );
  }
  const rows = [...options]
    .sort((a, b) => Number(a.isDefault) - Number(b.isDefault))
    .map(({ name, value, isDefault, help }) => [
      Object.assign(make("span", name), { title: help }),
      isDefault ? value : make("strong", value),
    ]);
  byId("options", HTMLElement).append(
    make("p", `This is pef ${version}. Values in bold are not the defaults.`),
    table(["Option", "Value"], rows),
  );
}
