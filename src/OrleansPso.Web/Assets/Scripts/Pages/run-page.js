import { byId } from './dom.js';
import { showExplanation } from './explanation.js';
import { showOverview } from './overview.js';
import { showCharts } from './run-charts.js';
import { attempt, poll, request, runPath } from './server.js';
import { chosenColumns, startSwarm } from './swarm.js';
import { startTheme } from './theme.js';

const path = runPath(byId('name').textContent);
let run, charted, explained;

async function updateOverview() {
  const overview = await request(`/views${path}`);

  // The run was deleted, and another one took its name.
  if (run && run.created !== overview.run.created) location.reload();
  run = overview.run;
  showOverview(overview);
  byId('front-csv').hidden = !run.frontSize;
  byId('cancel').hidden = !['running', 'interrupted'].includes(run.status);
}

// The charts are asked for apart from the figures, which must not wait for a long journal to be read.
async function updateCharts() {
  if (charted >= (run?.evaluations ?? 0)) return;

  const query = new URLSearchParams(chosenColumns().map(column => ['column', column]));
  const charts = await request(`/views${path}/charts?${query}`);
  charted = charts.convergence.evaluations;
  showCharts(charts);
}

// An explanation reads the whole journal and fits models, so a running run gets a new one only when it has grown by a quarter.
async function updateExplanation() {
  const { evaluations, status } = run ?? {};
  if (!run || evaluations === explained || (status === 'running' && evaluations < 1.25 * explained)) return;

  showExplanation(await request(`/api${path}/explain`));
  explained = evaluations;
}

async function cancel() {
  await request(`/api${path}/cancel`, { method: 'POST' });
  await updateOverview();
}

startTheme();
startSwarm(() => {
  charted = undefined;
  attempt(updateCharts);
});
byId('csv').href = `/api${path}/export?format=csv`;
byId('front-csv').href = `/api${path}/export?format=csv&front=true`;
byId('cancel').onclick = () => byId('confirm').showModal();
byId('confirm-cancel').onclick = () => attempt(cancel);
byId('actions').hidden = false;
poll(updateOverview);
poll(updateCharts);
poll(updateExplanation);
