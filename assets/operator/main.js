// The operator's page. It keeps nothing that matters: closing or reloading it disturbs no run.

import { showAlarms } from "./frame/banners.js";
import { offerEnding } from "./frame/ending.js";
import { offerNotes } from "./frame/notes.js";
import { Path } from "./frame/path.js";
import { offerStop } from "./frame/stop.js";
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
showVitals(link);
showAlarms(link);
offerNotes(link);
offerEnding(link);

const path = new Path(link);
for (const step of [setupStep, signalStep, calibrateStep, evaluateStep, useStep, reportStep]) {
  path.add(step(path, link));
}
link.open();
