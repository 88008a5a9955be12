// Puts the page together.

import { keepPainted } from "./canvas.js";
import { readData } from "./design.js";
import { byId, counted, figure, percent } from "./elements.js";
import { setUpLayers, setUpTheme } from "./layers.js";
import { navigate } from "./navigation.js";
import { describeRun } from "./run.js";
import { Scene } from "./scene.js";
import { setUpSelection } from "./selection.js";
import { listMoves, listNets, listTrouble } from "./tables.js";

function writeHeader(/** @type {Data} */ { title, failure, violations, wirelength, modules, nets, outline }) {
  const legality = violations.length ? counted(violations.length, "violation") : "legal";
  const verdict = failure ? `the run failed, and this is its least bad placement (${legality})` : legality;
  document.title = `${title}: floorplan`;
  byId("verdict", HTMLElement).textContent = `${title}: ${verdict}`;
  const blocks = modules.filter(({ kind }) => kind !== "pad" && kind !== "cluster");
  const fill = blocks.reduce((sum, { area }) => sum + area, 0) / (outline[2] * outline[3]);
  const ports = modules.filter(({ kind }) => kind === "pad").length;
  byId("summary", HTMLElement).textContent = [
    wirelength === null ? "Modules with no position are not drawn" : `Wirelength ${figure(wirelength)}`,
    `${counted(blocks.length, "module")} in ${percent(fill)} of ${figure(outline[2])} × ${figure(outline[3])}`,
    counted(ports, "port"),
    counted(nets.weights.length, "net"),
  ].join(" · ");
}

readData().then((data) => {
  const scene = new Scene(data, byId("picture", HTMLCanvasElement));
  const lengths = scene.nets.lengths(scene.result);
  writeHeader(data);
  keepPainted(scene);
  setUpTheme(scene);
  setUpLayers(scene);
  navigate(scene);
  setUpSelection(scene, lengths);
  listTrouble(scene);
  listMoves(scene, lengths);
  listNets(scene, lengths);
  describeRun(scene);
});
