// How full each channel is, the fullest first.

import { channelName } from "./details.js";
import { byId, link, paged, table } from "./elements.js";
import { percent } from "./numbers.js";

export function listChannels(/** @type {import("./scene.js").Scene} */ scene) {
  const { data, units } = scene;
  const { channels } = data.buses;
  const fullness = channels.map(({ load, room }) => load / room);
  const order = [...channels.keys()].sort(
    (a, b) => fullness[b] - fullness[a] || channels[b].load - channels[a].load,
  );
  const row = (/** @type {number} */ number) => [
    link(channelName(data, channels[number]), () => scene.showChannel(number)),
    channels[number].room,
    channels[number].load,
    Number.isFinite(fullness[number]) ? percent(fullness[number]) : "closed",
  ];
  const heads = ["Between", units.heading("Width"), units.heading("Taken"), "Full"];
  const panel = byId("channels", HTMLElement);
  panel.append(paged(order, 6, (some) => table(heads, some.map(row))));
  panel.hidden = !channels.length;
}
