// The charts that the live page and the report share.
import { showConvergence } from './convergence.js';
import { showDiversity } from './diversity.js';
import { showFailures } from './failures.js';
import { showFit } from './fit.js';
import { showFront } from './front.js';
import { showNeighborhoods } from './neighborhoods.js';
import { showParallel } from './parallel.js';
import { showSwarm } from './swarm.js';
import { onThemeChange } from './theme.js';
import { showTimeline } from './timeline.js';

let shown;

export function showCharts(charts) {
  shown = charts;
  for (const show of [showFront, showConvergence, showFit, showNeighborhoods, showSwarm, showDiversity, showTimeline, showParallel, showFailures]) show(charts);
}

onThemeChange(() => shown && showCharts(shown));
