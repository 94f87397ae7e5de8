import { byId, element, fill, pill } from './dom.js';
import { count, duration } from './format.js';

// A failure that is being read keeps its node, and so stays open while newer ones arrive.
let nodes = new Map();

export function showFailures({ failures: { total, latest } }) {
  byId('failures').dataset.empty = 'No evaluation has failed.';
  byId('failures-note').textContent = total > latest.length ? `the latest ${latest.length} of ${count(total)}` : '';
  fill(byId('failures'), latest, () => {
    const isFirst = nodes.size === 0;
    nodes = new Map(latest.map((failure, i) => [failure.evaluation, nodes.get(failure.evaluation) ?? details(failure, isFirst && i === 0)]));
    return [...nodes.values()];
  });
}

function details({ trial, iteration, particle, status, silo, seconds, variables, error, keptDirectory }, open) {
  const line = text => element('p', { className: 'muted small' }, text);
  return element('details', { open },
    element('summary', {}, pill(status), element('span', { className: 'muted' }, `trial ${count(trial)}`), element('span', { className: 'cause' }, error.split('\n')[0])),
    element('pre', {}, error),
    line(variables),
    line(`Particle ${particle}, iteration ${count(iteration)}, on ${silo}, after ${duration(seconds)}.${keptDirectory ? ` Its directory is ${keptDirectory}` : ''}`));
}
