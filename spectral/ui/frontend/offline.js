// Starts the player in an exported page, which carries its race with it.

import { unpack } from "./payload.js";
import Player from "./player.js";
import { watchTheme } from "./theme.js";

const root = document.querySelector(".sb");
const text = atob(document.getElementById("race").textContent);
const bytes = new Uint8Array(text.length).map((_, at) => text.charCodeAt(at));
const player = new Player(
  root,
  null,
  watchTheme(root, () => player.redraw()),
);
player.update(unpack(bytes));
