// Each variable's share in a goal, and the effect of the one that is chosen.
import { byId, element, fill, offer } from './dom.js';
import { shorten } from './format.js';
import { axis, draw, drawNothing, extent, literal } from './plot.js';
import { color } from './theme.js';

const MOST_BARS = 12;

let [chosenGoal, chosenVariable] = [];

/** Returns the sentence that says how far its model can be trusted, if there is one. */
export function showImportance(goals, redraw) {
  const names = Object.keys(goals);
  byId('importance-goal').hidden = names.length < 2;
  byId('effect-variable').hidden = names.length === 0;
  if (names.length === 0) return void ['importance', 'effect'].forEach(id => drawNothing(byId(id), 'The results do not show this.'));

  const goal = names.includes(chosenGoal) ? chosenGoal : names[0];
  const { importance, effects, model } = goals[goal];
  const ranked = Object.keys(importance).sort((a, b) => importance[b] - importance[a]);
  const variable = ranked.includes(chosenVariable) ? chosenVariable : ranked[0];
  const choose = (newGoal, newVariable) => {
    [chosenGoal, chosenVariable] = [newGoal, newVariable];
    redraw();
  };
  offer(byId('importance-goal'), names, goal, name => choose(name, chosenVariable));
  fill(byId('effect-variable'), ranked, () => ranked.map(name => element('option', { value: name }, name)));
  Object.assign(byId('effect-variable'), { value: variable, onchange: ({ target }) => choose(goal, target.value) });
  showBars(ranked.slice(0, MOST_BARS), importance, variable, name => choose(goal, name));
  showEffect(goal, variable, effects);
  return `The model behind this predicts ${Math.round(100 * model.rSquared)}% of the variation in ${model.heldOut} held-out results${model.logarithmic ? ', on a log scale' : ''}.`;
}

function showBars(names, importance, chosen, onChoose) {
  const node = byId('importance');
  const places = names.map((_, place) => place);
  draw(node, [{
    x: names.map(name => importance[name]),
    y: places,
    type: 'bar',
    orientation: 'h',
    width: Math.min(0.7, names.length / 8),
    marker: { color: names.map(name => color('accent', name === chosen ? 1 : 0.45)) },
    hovertemplate: '%{x:.1%}<extra></extra>',
  }], {
    dragmode: false,
    xaxis: axis({ title: 'share of the variation', tickformat: '.0%', rangemode: 'tozero' }),
    yaxis: axis({ tickvals: places, ticktext: names.map(name => `${literal(shorten(name, 24))} `), range: [names.length - 0.5, -0.5], showgrid: false }),
  });
  node.removeAllListeners('plotly_click');
  node.on('plotly_click', ({ points }) => onChoose(names[points[0].pointIndex]));
}

// Every variable gets the same vertical range, so that one without effect looks flat.
function showEffect(goal, variable, effects) {
  const { x, y, scale } = effects[variable];
  const isNumeric = scale !== 'choice' && x.every(value => typeof value === 'number');
  const places = x.map((_, place) => place);
  const [least, most] = extent(Object.values(effects).flatMap(effect => effect.y));
  draw(byId('effect'), [{
    x: isNumeric ? x : places,
    y,
    mode: scale === 'choice' ? 'markers' : x.length < 12 ? 'lines+markers' : 'lines',
    line: { width: 2.2, color: color('accent') },
    marker: { size: 10, color: color('accent') },
    hovertemplate: '%{y:.6~g} at %{x}<extra></extra>',
  }], {
    uirevision: `${goal} ${variable}`,
    xaxis: axis({ title: variable, ...(isNumeric ? { type: scale, tickformat: scale === 'log' ? '~g' : undefined } : { type: 'linear', tickvals: places, ticktext: x.map(value => literal(shorten(String(value), 24))) }) }),
    yaxis: axis({ title: `mean ${goal}`, range: [least - (most - least) / 15, most + (most - least) / 15] }),
  });
}
