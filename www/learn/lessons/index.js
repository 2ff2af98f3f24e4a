import { ball } from "./ball.js";
import { crystal } from "./crystal.js";
import { jam } from "./jam.js";
import { leaders } from "./leaders.js";
import { nucleus } from "./nucleus.js";
import { pair } from "./pair.js";
import { patterns } from "./patterns.js";
import { stacking } from "./stacking.js";
import { steinberg } from "./steinberg.js";
import { wound } from "./wound.js";

export const LESSONS = [pair, crystal, nucleus, patterns, jam, stacking, steinberg, leaders, wound, ball];
