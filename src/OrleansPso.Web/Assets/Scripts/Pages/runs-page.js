import { byId, element, fill, gauge, pill } from './dom.js';
import { count, minute, number, plural } from './format.js';
import { poll, request, runPath } from './server.js';
import { startTheme } from './theme.js';

// Rows outlive an update, so that a tick stays and a click lands while their figures change.
let rows = new Map();

function newRow(run) {
  return element('tr', {},
    element('td', {}, element('input', { type: 'checkbox', name: 'run', value: run.name, ariaLabel: `Compare ${run.name}` })),
    element('td', {}, element('a', { href: runPath(run.name) }, run.name)),
    ...['state', 'number', 'spent', 'detail', 'detail muted'].map(className => element('td', { className })));
}

function updateRow(row, run) {
  const [, , status, best, spent, method, started] = row.cells;
  fill(status, run.status, () => [pill(run.status)]);
  const doubt = run.estimate?.count === 1 ? 'one draw' : !run.isFeasible && (run.estimate ? 'may be infeasible' : 'infeasible');
  fill(best, [run.best, doubt, run.frontSize], () => run.best === null ? ['–']
    : run.frontSize ? [`front of ${run.frontSize}`] : [number(run.best), doubt && element('div', { className: 'muted small' }, doubt)]);
  fill(spent, [run.evaluations, run.limit], () => [
    count(run.evaluations),
    run.limit && element('span', { className: 'muted' }, ` of ${count(run.limit)}`),
    run.limit && gauge('meter', run.evaluations / run.limit),
  ]);
  fill(method, run.method, text => [text]);
  fill(started, minute(run.created), text => [text]);
}

async function update() {
  const runs = await request('/views/runs');
  rows = new Map(runs.map(run => [run.name, rows.get(run.name) ?? newRow(run)]));
  runs.forEach(run => updateRow(rows.get(run.name), run));
  fill(byId('rows'), [...rows.keys()], () => [...rows.values()]);

  const running = runs.filter(run => run.status === 'running').length;
  byId('count').textContent = runs.length === 0 ? '' : `${plural(runs.length, 'run')}, ${running || 'none'} running`;
  byId('runs').hidden = runs.length === 0;
  byId('no-runs').hidden = runs.length > 0;
  byId('compare').hidden = runs.length < 2;
}

startTheme();
byId('runs').onchange = () => { byId('compare').disabled = new FormData(byId('runs')).getAll('run').length < 2; };
poll(update);
