// The operator's page. It keeps nothing that matters: closing or reloading it disturbs no run.

import { showAlarms } from "./frame/banners.js";
import { showCalls } from "./frame/call.js";
import { offerEnding } from "./frame/ending.js";
import { offerNotes } from "./frame/notes.js";
import { Path } from "./frame/path.js";
import { Siren } from "./frame/siren.js";
import { offerStop, showStopKey } from "./frame/stop.js";
import { showVitals } from "./frame/vitals.js";
import { Link } from "./link.js";
import { calibrateStep } from "./runs/calibrate.js";
import { evaluateStep } from "./runs/evaluate.js";
import { reportStep } from "./runs/report.js";
import { useStep } from "./runs/use.js";
import { setupStep } from "./setup/step.js";
import { signalStep } from "./signal/step.js";

offerStop();

const link = new Link();
const siren = new Siren();
// The first to hear of each state, so that no failure of another part keeps a call from sounding.
const endCalls = showCalls(link, siren);
showStopKey(link);
showVitals(link);
showAlarms(link);
offerNotes(link);
offerEnding(link, endCalls);

const path = new Path(link);
path.add(setupStep(path, link, siren));
for (const step of [signalStep, calibrateStep, evaluateStep, useStep, reportStep]) {
  path.add(step(path, link));
}
link.open();
