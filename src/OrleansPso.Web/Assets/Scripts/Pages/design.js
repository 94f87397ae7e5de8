// The card that shows one design: the run's best, or the one that was clicked on the front.
import { byId, element, fill, gauge } from './dom.js';
import { count } from './format.js';

let [overview, chosen] = [null, null];

export function showBest(latest) {
  overview = latest;
  show();
}

/** With null it goes back to the best. */
export function showChosen(design) {
  chosen = design;
  show();
}

function show() {
  if (!overview) return;
  const { run, goals, best } = overview;
  const design = chosen?.rows ?? best;
  const draws = (chosen ? chosen.estimates[0] : run.estimate)?.count;
  byId('best-heading').textContent = chosen ? 'Chosen design' : run.frontSize ? 'Balanced design' : run.estimate?.count === 1 ? 'Luckiest draw' : 'Best so far';
  byId('best').dataset.empty = 'No evaluation has succeeded yet.';
  byId('best-origin').textContent = design ? originOf(design, draws) : '';
  fill(byId('best'), [design, run.best], () => !design ? [] : [
    table(null, design.variables),
    table('Result', goals.length > 0 ? design.outputs : [{ name: 'value', text: String(run.best) }, ...design.outputs]),
    design.constraints.length > 0 && table('Constraints', design.constraints),
  ]);
}

function originOf({ trial, iteration, particle }, draws) {
  if (draws > 1) return `means of ${count(draws)} evaluations`;
  return iteration ? `trial ${count(trial)}: particle ${particle}, iteration ${count(iteration)}` : `trial ${count(trial)}, from an earlier run`;
}

function table(caption, rows) {
  const row = ({ name, text, share, range, bound }) => element('tr', {},
    element('th', { scope: 'row' }, name),
    element('td', {}, text),
    share != null && element('td', { className: 'place', title: range }, gauge(bound ? 'range warn' : 'range', share)));
  return element('table', {}, caption && element('caption', {}, caption), ...rows.map(row));
}
