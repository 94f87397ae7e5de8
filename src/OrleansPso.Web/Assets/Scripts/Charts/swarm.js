// The swarm's controls: the two columns, the kind of picture, and the player.
import { columnsOf, valueColumn } from './columns.js';
import { doubles } from './decode.js';
import { byId, element, fill, offer } from './dom.js';
import { count } from './format.js';
import { landscapeOf } from './landscape.js';
import { drawNothing } from './plot.js';
import { drawFrame } from './swarm-frame.js';

const millisecondsPerFrame = 220;
const [xChoice, yChoice, scrub] = ['swarm-x', 'swarm-y', 'scrub'].map(byId);
let charts, frames, view, playing;
let mode = 'Bounds';

// The moment shown, as a count of evaluations, since thinning renumbers the frames of a live run.
let moment = Infinity;

/** The columns that the user wants to see, once there is a choice. */
export const chosenColumns = () => [xChoice.value, yChoice.value].filter(key => key !== '' && key !== 'value');

/** `onColumns` must show the swarm again, with the chosen columns. */
export function startSwarm(onColumns) {
  xChoice.onchange = yChoice.onchange = onColumns;
  scrub.oninput = () => {
    setPlaying(false);
    showFrame(scrub.valueAsNumber);
  };
  byId('play').onclick = () => {
    if (!playing && moment === Infinity) showFrame(0);
    setPlaying(!playing);
  };
}

export function showSwarm(latest) {
  charts = latest;
  const { swarm } = charts;
  if (swarm.frames.length === 0) return drawNothing(byId('swarm'), 'No evaluation has finished yet.');

  const columns = columnsOf(charts);
  offerColumns(columns);
  if (!chosenColumns().every(key => key in swarm.columns)) return;

  let offset = 0;
  frames = swarm.frames.map(frame => {
    const placed = { ...frame, offset };
    offset += 1 + 3 * frame.particles.length;
    return placed;
  });
  const values = doubles(swarm.values);
  const value = { column: valueColumn(values), numbers: values };
  const series = key => key === 'value' ? value : { column: columns[key], numbers: doubles(swarm.columns[key]) };
  const landscape = landscapeOf(charts, xChoice.value, yChoice.value);
  const modes = ['Bounds', 'Close-up', landscape && '3-D'].filter(Boolean);
  view = { mode: modes.includes(mode) ? mode : 'Bounds', x: series(xChoice.value), y: series(yChoice.value), value, landscape };
  offer(byId('swarm-mode'), modes, view.mode, choice => {
    mode = choice;
    showSwarm(charts);
  });

  showLimits(swarm);
  byId('swarm-controls').hidden = byId('player').hidden = false;
  scrub.max = frames.length - 1;
  showFrame(currentFrame());
}

function offerColumns(columns) {
  [xChoice, yChoice].forEach((choice, i) => fill(choice, columns.map(column => column.name), names => [...names.entries(), ['value', 'value']]
    .map(([value, name]) => element('option', { value, selected: value === (charts.swarm.firstColumns[i] ?? 'value') }, name))));
}

function showLimits({ particleLimit, particles }) {
  const limits = [
    particleLimit < particles && `${count(particleLimit)} of ${count(particles)} particles`,
    charts.columnCount < charts.dimensions && `${count(charts.columnCount)} of ${count(charts.dimensions)} dimensions`,
  ].filter(Boolean);
  byId('swarm-note').hidden = limits.length === 0;
  byId('swarm-note').textContent = `Showing the first ${limits.join(' and the first ')}.`;
}

const currentFrame = () => Math.max(0, frames.findLastIndex(frame => frame.evaluations <= moment));

function showFrame(index) {
  const isLast = index >= frames.length - 1;
  const frame = isLast ? frames.at(-1) : frames[index];
  moment = isLast ? Infinity : frame.evaluations;
  scrub.value = index;
  byId('moment').textContent = `iteration ${count(frame.iteration)}`;
  drawFrame(byId('swarm'), frame, view);
  if (isLast) setPlaying(false);
}

function setPlaying(on) {
  clearInterval(playing);
  playing = on ? setInterval(() => showFrame(currentFrame() + 1), millisecondsPerFrame) : undefined;
  byId('play').textContent = on ? 'Pause' : 'Play';
}
