import { byId } from './dom.js';
import { showOverview } from './overview.js';
import { showCharts } from './run-charts.js';
import { attempt, poll, request, runPath } from './server.js';
import { chosenColumns, startSwarm } from './swarm.js';
import { startTheme } from './theme.js';

const path = runPath(byId('name').textContent);
let run, charted;

async function updateOverview() {
  const overview = await request(`/views${path}`);

  // The run was deleted, and another one took its name.
  if (run && run.created !== overview.run.created) location.reload();
  run = overview.run;
  showOverview(overview);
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
byId('cancel').onclick = () => byId('confirm').showModal();
byId('confirm-cancel').onclick = () => attempt(cancel);
byId('actions').hidden = false;
poll(updateOverview);
poll(updateCharts);
