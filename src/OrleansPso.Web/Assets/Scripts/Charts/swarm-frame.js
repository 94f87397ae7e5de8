// Draws one moment of the swarm.
import { axisOf, textOf } from './columns.js';
import { number } from './format.js';
import { contours, surface } from './landscape.js';
import { axis, draw, drawNothing, literal } from './plot.js';
import { color } from './theme.js';

/** A column holds, for each frame, gBest and then each particle's position, previous position and pBest. */
function read(frame, { column, numbers }, salt) {
  // Particles on one choice would hide each other.
  const nudge = particle => column.labels ? ((particle * salt) % 1 - 0.5) * 0.4 : 0;
  const part = offset => frame.particles.map((particle, i) => numbers[frame.offset + 1 + 3 * i + offset] + nudge(particle));
  return { gBest: [numbers[frame.offset]], positions: part(0), previous: part(1), pBests: part(2) };
}

function markers(frame, view, x, y, z) {
  const isFlat = view.mode !== '3-D';
  const describe = (part, i) => [[view.x, x], [view.y, y]]
    .map(([{ column }, parts]) => literal(`${column.name} = ${textOf(column, column.labels ? Math.round(parts[part][i]) : parts[part][i])}`))
    .concat(Number.isFinite(z[part][i]) ? `value ${number(z[part][i])}` : 'no value')
    .join('<br>');
  const trace = (name, part, marker, state) => {
    const shown = [...x[part].keys()].filter(i => state ? frame.states[i] === state : Number.isFinite(x[part][i]));
    return shown.length > 0 && {
      name,
      type: isFlat ? 'scatter' : 'scatter3d',
      mode: 'markers',
      x: shown.map(i => x[part][i]),
      y: shown.map(i => y[part][i]),
      z: isFlat ? undefined : shown.map(i => z[part][i]),
      text: shown.map(i => `${part === 'gBest' ? 'best of the run' : `particle ${frame.particles[i]}`}<br>${describe(part, i)}`),
      hoverinfo: 'text',
      cliponaxis: false,
      marker: isFlat ? marker : { size: marker.size * 0.6, color: marker.color },
    };
  };
  const line = { width: 1, color: color('card') };
  return [
    trace('pBest', 'pBests', { size: 7, symbol: 'diamond', color: color('series-1'), line }),
    trace('particle', 'positions', { size: 9, color: color('accent'), line }, 'o'),
    trace('infeasible', 'positions', { size: 8, symbol: 'circle-open', color: color('warn'), line: { width: 2 } }, 'i'),
    trace('failed', 'positions', { size: 9, symbol: 'x', color: color('bad') }, 'f'),
    trace('gBest', 'gBest', { size: 16, symbol: 'star', color: color('star'), line: { width: 1, color: color('text', 0.7) } }),
  ].filter(Boolean);
}

/** The step that brought each particle here, which is its velocity. */
function arrows(x, y, xaxis, yaxis) {
  const step = ({ previous, positions }, { type, range = [] }, i) =>
    (type === 'log' ? Math.log10(positions[i] / previous[i]) : positions[i] - previous[i]) / (range[1] - range[0]);

  // An arrow shorter than its own head would be a blot.
  const moved = [...x.positions.keys()].filter(i => Math.hypot(step(x, xaxis, i), step(y, yaxis, i)) > 0.02);
  const path = ({ previous, positions }) => moved.flatMap(i => [previous[i], positions[i], null]);
  return {
    name: 'velocity',
    x: path(x),
    y: path(y),
    mode: 'lines+markers',
    line: { width: 1, color: color('text', 0.35) },
    marker: { symbol: 'arrow', angleref: 'previous', standoff: 4, size: moved.flatMap(() => [0, 8, 0]), color: color('text', 0.6), opacity: 1, line: { width: 0 } },
    hoverinfo: 'skip',
  };
}

let hasWebGl;

/** The view is { mode, x, y, value, landscape }, where x, y and value are each { column, numbers }. */
export function drawFrame(node, frame, view) {
  const [x, y, z] = [read(frame, view.x, 0.618), read(frame, view.y, 0.755), read(frame, view.value)];
  const points = markers(frame, view, x, y, z);
  const layout = { showlegend: true, uirevision: [view.mode, view.x.column.name, view.y.column.name].join() };

  if (view.mode === '3-D') {
    hasWebGl ??= document.createElement('canvas').getContext('webgl') !== null;
    if (!hasWebGl) return drawNothing(node, 'The surface needs WebGL, which this browser does not offer.');

    const side = ({ name, isLog }) => axis({ title: name, type: isLog ? 'log' : 'linear', gridcolor: color('line'), showspikes: false });
    const scene = {
      xaxis: side(view.x.column),
      yaxis: side(view.y.column),
      zaxis: side({ name: 'value' }),
      aspectratio: { x: 1, y: 1, z: 0.6 },
      camera: { eye: { x: 0.75, y: -1.25, z: 0.85 }, center: { x: 0, y: 0, z: -0.2 } },
    };
    return draw(node, [surface(view.landscape), ...points], { ...layout, scene, dragmode: 'turntable', margin: { t: 8, r: 0, b: 0, l: 0 } });
  }

  const isClose = view.mode === 'Close-up';
  const ground = view.landscape && !isClose ? contours(view.landscape) : [];
  const side = ({ column }, parts) => ({
    ...axisOf(column, isClose && [...parts.positions, ...parts.pBests, ...parts.gBest], ground.length > 0 ? 0 : 0.04),
    showgrid: ground.length === 0,
  });
  const [xaxis, yaxis] = [side(view.x, x), side(view.y, y)];
  return draw(node, [...ground, arrows(x, y, xaxis, yaxis), ...points], { ...layout, xaxis, yaxis });
}
