// The objective of a two-dimensional problem, under the swarm.
import { doubles } from './decode.js';
import { color } from './theme.js';

/** The grid for a pair of columns, or null if the server computed none for them. */
export function landscapeOf({ landscape, convergence }, xKey, yKey) {
  if (!landscape || xKey === yKey || ![xKey, yKey].every(key => landscape.columns.includes(Number(key)))) return null;

  const isSwapped = Number(xKey) !== landscape.columns[0];
  const [first, second] = landscape.ticks.map(doubles);
  const [x, y] = isSwapped ? [second, first] : [first, second];
  const grid = cell => y.map((_, row) => x.map((_, column) => cell(isSwapped ? column * first.length + row : row * first.length + column)));

  const values = doubles(landscape.values);
  const excesses = doubles(landscape.excesses);
  const shade = shading(values, convergence.goal);
  return {
    x,
    y,
    values: grid(i => values[i]),
    shades: grid(i => shade(values[i])),
    excesses: excesses.some(excess => excess > 0) ? grid(i => excesses[i]) : null,
  };
}

/** Maps the best value to 0 and the worst to 1: linearly near the best and logarithmically beyond, which brings out narrow valleys. */
function shading(values, goal) {
  const sorted = values.filter(Number.isFinite).sort((a, b) => goal === 'maximize' ? b - a : a - b);
  const gap = value => Math.abs(value - sorted[0]);
  const unit = gap(sorted[Math.floor(sorted.length / 30)]) || gap(sorted.at(-1)) || 1;
  return value => Math.log1p(gap(value) / unit) / (Math.log1p(gap(sorted.at(-1)) / unit) || 1);
}

export function contours({ x, y, shades, excesses }) {
  const terrain = {
    type: 'contour', x, y, z: shades,
    colorscale: [[0, color('terrain-good')], [1, color('terrain-poor')]],
    contours: { start: 0.04, end: 0.97, size: 0.066 },
    line: { width: 0.5, color: color('accent', 0.25) },
    showscale: false,
    hoverinfo: 'skip',
  };
  const forbidden = excesses && {
    type: 'contour', x, y, z: excesses,
    name: 'constraint',
    contours: { type: 'constraint', operation: '<', value: 0 },
    fillcolor: color('card', 0.6),
    line: { width: 1.5, color: color('warn') },
    hoverinfo: 'skip',
  };
  return [terrain, forbidden].filter(Boolean);
}

export function surface({ x, y, values, shades }) {
  return {
    type: 'surface', x, y, z: values, surfacecolor: shades,
    colorscale: [[0, color('series-1')], [0.55, color('series-4')], [0.8, color('series-6')], [1, color('series-3')]],
    contours: { z: { show: true, usecolormap: true, highlight: false } },
    opacity: 0.45,
    showscale: false,
    hoverinfo: 'x+y+z',
  };
}
