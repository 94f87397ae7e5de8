// The objective of a two-dimensional problem, under the swarm. Colors follow the rank of a value, which brings out narrow valleys.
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
  const sorted = values.filter(Number.isFinite).sort((a, b) => convergence.goal === 'maximize' ? b - a : a - b);
  const ranks = new Map(sorted.map((value, rank) => [value, rank / sorted.length]));
  return {
    x,
    y,
    values: grid(i => values[i]),
    ranks: grid(i => ranks.get(values[i]) ?? null),
    infeasible: landscape.states.includes('i') ? grid(i => Number(landscape.states[i] === 'i')) : null,
  };
}

export function contours({ x, y, values, ranks, infeasible }) {
  const terrain = {
    type: 'contour', x, y, z: ranks, customdata: values,
    colorscale: [[0, color('terrain-good')], [1, color('terrain-poor')]],
    contours: { start: 0.02, end: 0.98, size: 0.096 },
    line: { width: 0.5, color: color('accent', 0.25) },
    showscale: false,
    hoverinfo: 'skip',
  };
  const forbidden = infeasible && {
    type: 'contour', x, y, z: infeasible,
    name: 'infeasible region',
    contours: { type: 'constraint', operation: '<', value: 0.5 },
    fillcolor: color('warn', 0.16),
    line: { width: 1, color: color('warn', 0.7) },
    hoverinfo: 'skip',
  };
  return [terrain, forbidden].filter(Boolean);
}

export function surface({ x, y, values, ranks }) {
  return {
    type: 'surface', x, y, z: values, surfacecolor: ranks,
    colorscale: [[0, color('series-1')], [0.45, color('terrain-good')], [1, color('line')]],
    opacity: 0.85,
    showscale: false,
    hoverinfo: 'x+y+z',
  };
}
