// The journal gives each neighborhood's history, and the run's overview those that are open, which may have no result yet.
import { byId, element, fill, offer } from './dom.js';
import { count, number } from './format.js';
import { axis, draw, drawNothing, literal, rangeAround, suitsLog } from './plot.js';
import { color, seriesName } from './theme.js';

let [open, history, chosenMode] = [[], { total: 0, shown: [] }, 'Best'];

const nameOf = ({ number, kind }) => number < 0 ? kind : `${number} ${kind}`;

export function showOpenNeighborhoods(neighborhoods) {
  open = neighborhoods;
  showTable();
}

export function showNeighborhoods({ neighborhoods }) {
  history = neighborhoods;
  showTable();
  showChart();
}

function showTable() {
  const rows = new Map(history.shown.map(({ moments, ...past }) => [past.number, past]));
  for (const now of open) rows.set(now.number, { ...rows.get(now.number), ...now, isOpen: true });
  const ordered = [...rows.values()].sort((a, b) => !a.isOpen - !b.isOpen || a.number - b.number);
  byId('neighborhood-note').textContent = history.total > rows.size ? `${count(rows.size)} of ${count(history.total)}` : '';
  const headings = ['kind', 'particles', 'evaluations', 'best'].map(text => element('th', { scope: 'col' }, text));
  fill(byId('neighborhoods'), ordered, () =>
    [ordered.length > 0 && element('table', {}, element('thead', {}, element('tr', {}, ...headings)), element('tbody', {}, ...ordered.map(row)))]);
}

function row(neighborhood) {
  const { isOpen, particles, mostParticles, evaluations = 0, best, isFeasible } = neighborhood;
  const node = element('tr', { className: isOpen ? '' : 'closed' },
    element('th', { scope: 'row' }, nameOf(neighborhood)),
    element('td', {}, isOpen ? count(particles) : `had ${count(mostParticles)}`),
    element('td', {}, count(evaluations)),
    element('td', {}, best == null ? '–' : isFeasible ? number(best, 5) : 'infeasible'));
  node.style.setProperty('--series', `var(--${seriesName(neighborhood.number)})`);
  return node;
}

function showChart() {
  if (history.shown.length === 0) return drawNothing(byId('neighborhood-chart'), 'No neighborhood has a result yet.');

  offer(byId('neighborhood-mode'), ['Best', 'Particles'], chosenMode, choice => {
    chosenMode = choice;
    showChart();
  });
  const isBest = chosenMode === 'Best';
  const traces = history.shown.map(neighborhood => ({
    name: literal(nameOf(neighborhood)),
    x: neighborhood.moments.map(moment => moment.evaluation),
    y: neighborhood.moments.map(moment => isBest ? moment.best ?? NaN : moment.particles),
    mode: neighborhood.moments.length > 1 ? 'lines' : 'markers',
    line: { shape: 'hv', width: 2, color: color(seriesName(neighborhood.number)) },
    marker: { color: color(seriesName(neighborhood.number)) },
    hovertemplate: '%{fullData.name}: %{y:.8~g} at evaluation %{x:,}<extra></extra>',
  }));
  const values = traces.flatMap(trace => trace.y);
  const isLog = isBest && suitsLog(values);
  draw(byId('neighborhood-chart'), traces, {
    uirevision: chosenMode,
    xaxis: axis({ title: 'evaluations', tickformat: ',~r', rangemode: 'nonnegative' }),
    yaxis: axis(isBest
      ? { title: 'its own best value', type: isLog ? 'log' : 'linear', range: rangeAround(values, isLog, 0.08) }
      : { title: 'particles', rangemode: 'tozero' }),
  });
}
