// Puts the page together.

import { listCandidates } from "./candidates.js";
import { keepPainted } from "./canvas.js";
import { listChannels } from "./channels.js";
import { readData } from "./design.js";
import { setUpDetails } from "./details.js";
import { byId } from "./elements.js";
import { setUpLayers, setUpTheme } from "./layers.js";
import { navigate } from "./navigation.js";
import { setUpHeader } from "./overview.js";
import { describeRun } from "./run.js";
import { Scene } from "./scene.js";
import { setUpSearch } from "./search.js";
import { listMoves, listNets } from "./tables.js";
import { listTrouble } from "./trouble.js";

readData().then((data) => {
  const scene = new Scene(data, byId("picture", HTMLCanvasElement));
  setUpHeader(scene);
  keepPainted(scene);
  setUpTheme(scene);
  setUpLayers(scene);
  navigate(scene);
  setUpDetails(scene);
  setUpSearch(scene);
  listTrouble(scene);
  listCandidates(scene);
  listMoves(scene);
  listChannels(scene);
  listNets(scene);
  describeRun(scene);
});
