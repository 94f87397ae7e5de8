// What mattered in a run, as pso explain tells it.
import { byId, element, fill } from './dom.js';
import { number } from './format.js';
import { showImportance } from './importance.js';
import { onThemeChange } from './theme.js';

const MOST_ROWS = 200;
const MOST_CORRELATIONS = 12;
const STRONG = 0.9;

let shown;

export function showExplanation(explanation) {
  shown = explanation;
  const { goals, leeway, restraints, designs, standardErrors, correlations, notes } = explanation;
  const trust = showImportance(goals, () => showExplanation(shown));
  fill(byId('explanation-notes'), [trust, ...notes].filter(Boolean), texts => texts.map(text => element('li', {}, text)));

  byId('leeway-note').textContent = leeway ? `each alone, until the value is worse by ${number(leeway.worsening, 2)}` : '';
  byId('leeway').dataset.empty = byId('designs').dataset.empty = 'No evaluation has succeeded yet.';
  fill(byId('leeway'), [leeway, restraints], () => [
    restraints && element('p', {}, sentenceOf(restraints)),
    leeway && table(['variable', 'down to', 'up to'], Object.entries(leeway.variables).map(([name, range]) => [name, end(range.low, range.lowLimit), end(range.high, range.highLimit)])),
  ]);
  fill(byId('designs'), designs, () => [designs.length > 0 && table(['', ...designs.map((_, place) => place ? String(place + 1) : 'best')], ['goals', 'variables'].flatMap(part =>
    [...new Set(designs.flatMap(design => Object.keys(design[part])))].map(name => [name, ...designs.map(design => rough(design[part][name]))])))]);

  const parameters = Object.keys(standardErrors);
  const columns = parameters.length <= MOST_CORRELATIONS ? parameters : [];
  byId('errors-card').hidden = parameters.length === 0;
  fill(byId('errors'), [standardErrors, correlations], () => [table(['parameter', 'best', 'standard error', ...columns], parameters.map(name => [
    name, rough(designs[0].variables[name]), standardErrors[name] === null ? 'open' : number(standardErrors[name], 3), ...columns.map(other => correlation(correlations[name][other], name === other)),
  ]))]);
}

function sentenceOf({ bounds, constraints }) {
  const all = [...Object.entries(bounds).map(([name, bound]) => `the ${bound} bound of ${name}`), ...constraints.map(name => `the constraint ${name}`)];
  return all.length === 0 ? 'No bound or constraint holds the best back.' : `What holds the best back: ${all.slice(0, 10).join(', ')}${all.length > 10 ? ', …' : '.'}`;
}

const rough = value => value === undefined ? '–' : typeof value === 'number' && !Number.isInteger(value) ? number(value, 5) : String(value);

const end = (value, limit) => element('span', {}, rough(value), limit !== 'value' && element('span', { className: 'muted' }, ` (${limit === 'results' ? 'at least' : limit})`));

const correlation = (value, isOwn) => isOwn ? '' : element('span', { className: Math.abs(value) >= STRONG ? 'strong' : 'muted' }, value.toFixed(3));

function table(headings, rows) {
  const row = ([name, ...cells]) => element('tr', {}, element('th', { scope: 'row' }, name), ...cells.map(cell => element('td', {}, cell)));
  return element('table', {},
    element('thead', {}, element('tr', {}, ...headings.map(text => element('th', { scope: 'col' }, text)))),
    element('tbody', {}, ...rows.slice(0, MOST_ROWS).map(row)));
}

onThemeChange(() => shown && showExplanation(shown));
