// The Pareto front in two of its goals, over a sample of the other results. A click shows that design.
import { showChosen } from './design.js';
import { byId, element, fill } from './dom.js';
import { count } from './format.js';
import { axis, draw, drawNothing, literal, rangeAround, suitsLog } from './plot.js';
import { color } from './theme.js';

let chosen;

export function showFront(charts) {
  const { front } = charts;
  if (!front) return;
  const node = byId('front');
  if (front.dots.length === 0) return drawNothing(node, 'No evaluation has succeeded yet.');

  const [x, y] = ['front-x', 'front-y'].map((id, place) => chosenGoal(byId(id), front.goals, place, () => showFront(charts)));
  const third = front.goals.findIndex((_, goal) => goal !== x && goal !== y);
  byId('front-axes').hidden = front.goals.length < 3;
  byId('front-note').textContent = front.size === 0 ? 'nothing is feasible yet'
    : `${front.designs.length < front.size ? `${count(front.designs.length)} of ${count(front.size)} shown; ` : ''}click a point for its design`;

  const scatter = (name, points, marker, more) => ({ name, x: points.map(point => point.goals[x]), y: points.map(point => point.goals[y]), mode: 'markers', marker, hoverinfo: 'skip', ...more });
  const shade = third < 0 ? { color: color('accent') } : {
    color: front.designs.map(design => design.goals[third]),
    colorscale: [[0, color('accent')], [1, color('warn')]],
    colorbar: { title: { text: literal(front.goals[third].name), side: 'right' }, thickness: 10, outlinewidth: 0 },
  };
  const text = front.designs.map(design => front.goals.map(({ name }, goal) => `${literal(name)} ${Number(design.goals[goal].toPrecision(6))}`).join('<br>'));
  const isOfMeans = front.designs[0]?.estimates.length > 0;
  const intervals = isOfMeans && { error_x: errorBars(front.designs, x), error_y: errorBars(front.designs, y) };
  draw(node, [
    scatter('evaluations', front.dots.filter(dot => dot.isFeasible), { size: 4, color: color('muted', 0.35) }),
    scatter('infeasible', front.dots.filter(dot => !dot.isFeasible), { size: 5, color: color('warn', 0.5), symbol: 'circle-open' }),
    scatter(isOfMeans ? 'front of means, with 95% intervals' : 'front', front.designs, { size: 8, ...shade }, { text, hoverinfo: 'text', ...intervals }),
    scatter('chosen', chosen ? [chosen] : [], { size: 16, color: color('text'), symbol: 'circle-open', line: { width: 2 } }),
  ].filter(trace => trace.x.length > 0), { uirevision: `${x} ${y}`, showlegend: true, xaxis: axisOf(front, x), yaxis: axisOf(front, y) });

  node.removeAllListeners('plotly_click');
  node.on('plotly_click', ({ points }) => {
    const design = front.designs[points[0].pointIndex];
    chosen = design.rows.evaluation === chosen?.rows.evaluation && design.goals.join() === chosen.goals.join() ? null : design;
    showChosen(chosen);
    showFront(charts);
  });
}

/** In place of the best value, which a front does not have. */
export function showHypervolume({ growth }, isNoisy) {
  if (growth.length === 0) return drawNothing(byId('convergence'), 'No feasible evaluation has succeeded yet.');
  draw(byId('convergence'), [{
    x: growth.map(moment => moment.evaluation),
    y: growth.map(moment => moment.hypervolume),
    mode: growth.length > 1 ? 'lines' : 'markers',
    line: { width: 2.2, color: color('accent') },
    hovertemplate: '%{y:.4f} at evaluation %{x:,}<extra></extra>',
  }], { uirevision: 'hypervolume', xaxis: axis({ title: 'evaluations', tickformat: ',~r', rangemode: 'tozero' }), yaxis: axis({ title: isNoisy ? 'hypervolume (draws)' : 'hypervolume', rangemode: 'tozero' }) });
}

function errorBars(designs, goal) {
  return { array: designs.map(({ estimates }) => (estimates[goal].upper - estimates[goal].lower) / 2), color: color('accent', 0.45), thickness: 1, width: 0 };
}

function chosenGoal(select, goals, usual, onChange) {
  fill(select, goals, () => goals.map(({ name }, goal) => element('option', { value: goal, selected: goal === usual }, name)));
  select.onchange = onChange;
  return Number(select.value);
}

// The axes fit the front, as early results may lie far off.
function axisOf({ goals, designs, dots }, goal) {
  const values = (designs.length > 1 ? designs : dots).map(point => point.goals[goal]);
  const isLog = suitsLog(values) && values.every(value => value > 0) && values.toSorted((a, b) => a - b)[values.length >> 1] < Math.max(...values) / 20;
  return axis({ title: `${goals[goal].name} (${goals[goal].goal})`, type: isLog ? 'log' : 'linear', range: rangeAround(values, isLog, 0.12) });
}
