// The run: its times, curves and options, and the slider through its stages.

import { isBlock, overlapArea } from "./design.js";
import { byId, make, sum, table } from "./elements.js";
import { figure, percent } from "./numbers.js";

/** @typedef {import("./scene.js").Scene} Scene */
/** @typedef {{stage: string, title: string, wirelength: number, overlap: number}} Step */

/** The plot's edges in a picture of 360 by 100. */
const PLOT = { left: 74, right: 354, top: 8, bottom: 80 };
/** @type {Record<string, string>} */
const STAGES = { global: "Global floorplanning", legalize: "Legalization", refine: "Refinement" };
/** In seconds: a stage that took less has done nothing. */
const NO_TIME = 0.0005;

/** @type {(tag: string, attributes: Record<string, string | number>, ...contents: (Node | string)[]) => SVGElement} */
const shape = (tag, attributes, ...contents) => {
  const made = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, String(value));
  made.append(...contents);
  return made;
};

/** @type {(scene: Scene, steps: Step[], key: "wirelength" | "overlap", format: typeof figure) => SVGElement} */
const curve = (scene, steps, key, format) => {
  const { left, right, top, bottom } = PLOT;
  const values = steps.map((step) => step[key]);
  const most = Math.max(...values, key === "overlap" ? 0.01 : 0);
  const x = (/** @type {number} */ step) => left + ((right - left) * step) / (steps.length - 1);
  const y = (/** @type {number} */ step) => bottom - ((bottom - top) * values[step]) / (most || 1);
  const starts = [...steps.keys()].filter((step) => steps[step].stage !== steps[step - 1]?.stage);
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
  const stages = starts.map((step) => steps[step].stage).join(", ");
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

/** The stills and the result, which is of the last stage that has done something. @type {(data: Data) => Step[]} */
function stepsOf({ stills, statistics, wirelength, violations, modules }) {
  const last = stills.at(-1);
  if (!last || wirelength === null) return [];
  const stage = Object.keys(STAGES).findLast(
    (key) => key === last.stage || statistics[`${key}_seconds`] >= NO_TIME,
  );
  const movable = sum(
    modules.filter((each) => isBlock(each) && each.kind !== "fixed").map(({ area }) => area),
  );
  const overlap = sum(violations.map(overlapArea)) / (movable || 1);
  return [...stills, { stage: stage ?? last.stage, title: "Result", wirelength, overlap }];
}

function setUpSlider(/** @type {Scene} */ scene, /** @type {Step[]} */ steps) {
  const slider = byId("slider", HTMLInputElement);
  const follow = () => {
    const { moment, units, step } = scene;
    const own = moment.title === steps[step].title ? steps[step] : undefined;
    const text = own
      ? `${own.title} (${own.stage}): wirelength ${units.length(own.wirelength)}, overlap ${percent(own.overlap)}`
      : `${moment.title}, which the slider does not lead to`;
    byId("moment", HTMLOutputElement).value = text;
    slider.ariaValueText = text;
    slider.valueAsNumber = step;
  };
  slider.max = String(scene.step);
  slider.oninput = () => scene.goTo(slider.valueAsNumber);
  scene.addEventListener("step", follow);
  follow();
  byId("timeline", HTMLElement).hidden = false;
}

/** @type {(statistics: Data["statistics"], steps: Step[]) => HTMLElement} */
const timeTable = (statistics, steps) => {
  const staged = Object.keys(STAGES).map((key) => statistics[`${key}_seconds`]);
  const countOf = (/** @type {string} */ key) => steps.filter(({ stage }) => stage === key).length;
  /** @type {[name: string, seconds: number, steps: number | string][]} */
  const rows = Object.entries(STAGES).map(([key, name], k) => [name, staged[k], countOf(key)]);
  rows.push(["Preparing and checking", Math.max(statistics.total_seconds - sum(staged), 0), ""]);
  rows.push(["All", statistics.total_seconds, steps.length]);
  const columns = steps.length ? 3 : 2;
  const cells = rows.map(([name, seconds, count]) => [name, seconds.toFixed(3), count].slice(0, columns));
  return table(["Stage", "Seconds", "Steps shown"].slice(0, columns), cells);
};

export function describeRun(/** @type {Scene} */ scene) {
  const { statistics, options, version } = scene.data;
  const panel = byId("run", HTMLElement);
  const steps = stepsOf(scene.data);
  const hasRun = statistics.total_seconds > 0;
  panel.append(hasRun ? timeTable(statistics, steps) : make("p", "No run made this placement."));
  if (statistics.timed_out) panel.append(make("p", "The time limit cut the run short."));
  if (steps.length) {
    panel.append(make("h3", scene.units.heading("Wirelength")), curve(scene, steps, "wirelength", figure));
    panel.append(make("h3", "Overlap"), curve(scene, steps, "overlap", percent));
    setUpSlider(scene, steps);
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
