import { showCurves } from './convergence.js';
import { byId, element, fill, pill } from './dom.js';
import { number, plural } from './format.js';
import { poll, request, runPath } from './server.js';
import { onThemeChange, seriesName, startTheme } from './theme.js';

const curves = [...new Set(new URLSearchParams(location.search).getAll('run'))].map((name, i) => ({ name, tone: seriesName(i) }));
const redraw = () => showCurves(curves.filter(curve => curve.convergence));

function entry({ run, tone }) {
  return element('li', { style: `--swatch: var(--${tone})` },
    element('a', { href: runPath(run.name) }, run.name), ' ', pill(run.status),
    element('p', { className: 'muted small' }, `${run.method}, ${run.best === null ? 'no value' : number(run.best)} in ${plural(run.evaluations, 'evaluation')}`));
}

async function update() {
  const runs = new Map((await request('/views/runs')).map(run => [run.name, run]));
  const stale = curves.filter(({ name, convergence }) => !convergence || convergence.evaluations !== runs.get(name)?.evaluations);
  for (const curve of stale) curve.convergence = await request(`/views${runPath(curve.name)}/convergence`);
  fill(byId('legend'), curves.map(({ name, tone }) => ({ run: runs.get(name), tone })), entries => entries.map(entry));
  if (stale.length > 0) redraw();
}

startTheme();
onThemeChange(redraw);
poll(update);
