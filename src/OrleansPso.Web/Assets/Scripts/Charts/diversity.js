import { byId } from './dom.js';
import { axis, draw, drawNothing, rangeAround, suitsLog } from './plot.js';
import { color } from './theme.js';

export function showDiversity({ diversity }) {
  if (diversity.length < 2) return drawNothing(byId('diversity'), 'Shown from the second iteration.');

  const y = diversity.map(point => point.share);
  const isLog = suitsLog(y);
  draw(byId('diversity'), [{
    x: diversity.map(point => point.evaluations),
    y,
    mode: 'lines',
    line: { width: 2, color: color('series-1') },
    hovertemplate: '%{y:.3~g} at evaluation %{x:,}<extra></extra>',
  }], {
    uirevision: String(isLog),
    xaxis: axis({ title: 'evaluations', tickformat: ',~r' }),
    yaxis: axis({ type: isLog ? 'log' : 'linear', range: rangeAround([0, ...y], isLog), nticks: 5 }),
  });
}
