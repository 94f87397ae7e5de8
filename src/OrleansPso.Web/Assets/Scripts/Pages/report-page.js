import { byId } from './dom.js';
import { showExplanation } from './explanation.js';
import { showOverview } from './overview.js';
import { showCharts } from './run-charts.js';
import { showSwarm, startSwarm } from './swarm.js';
import { startTheme } from './theme.js';

const { overview, charts, explanation } = JSON.parse(byId('data').textContent);

startTheme();
startSwarm(() => showSwarm(charts));
showOverview(overview);
showCharts(charts);
showExplanation(explanation);
