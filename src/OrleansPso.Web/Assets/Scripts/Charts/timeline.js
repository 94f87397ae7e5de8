import { byId, offer } from './dom.js';
import { count, duration, localTime } from './format.js';
import { axis, draw, drawNothing, literal } from './plot.js';
import { color, seriesName } from './theme.js';

let chosenMode;

export function showTimeline({ timeline }) {
  if (timeline.latest.length === 0) return drawNothing(byId('timeline'), 'No evaluation has finished yet.');

  // Bars of a few microseconds would show nothing.
  const mode = chosenMode ?? (timeline.latest.some(span => span.seconds > 0.05) ? 'Latest' : 'Whole run');
  offer(byId('timeline-mode'), ['Latest', 'Whole run'], mode, choice => {
    chosenMode = choice;
    showTimeline({ timeline });
  });
  const { traces, yaxis } = mode === 'Latest' ? lanes(timeline) : load(timeline);
  draw(byId('timeline'), traces, {
    uirevision: mode,
    barmode: 'overlay',
    showlegend: true,
    xaxis: axis({ type: 'date', nticks: 4, tickangle: 0 }),
    yaxis,
  });
}

/** The mean number of busy slots over time, stacked by silo. */
function load({ start, binSeconds, silos }) {
  const traces = silos.map(({ name, busy }, index) => ({
    name: literal(name),
    x: busy.map((_, bin) => localTime(Date.parse(start) + (bin + 0.5) * binSeconds * 1000)),
    y: busy,
    stackgroup: 'slots',
    mode: 'lines',
    line: { width: 1, shape: 'hvh', color: color(seriesName(index)) },
    fillcolor: color(seriesName(index), 0.45),
    hovertemplate: '%{y:.3~g} busy<extra></extra>',
  }));
  return { traces, yaxis: axis({ title: 'busy slots', rangemode: 'tozero', nticks: 5 }) };
}

/** A bar for each evaluation. The journal names the silo but not the slot, so a bar takes the silo's first free lane. */
function lanes({ start, silos, latest }) {
  let firstLane = 1;
  const traces = silos.flatMap(({ name }, index) => {
    const spans = latest.filter(span => span.silo === index).sort((a, b) => a.start - b.start);
    const freeFrom = [];
    const y = spans.map(span => {
      const free = freeFrom.findIndex(time => time <= span.start + 0.01 * span.seconds);
      const lane = free < 0 ? freeFrom.length : free;
      freeFrom[lane] = span.start + span.seconds;
      return firstLane + lane;
    });
    firstLane += freeFrom.length;
    const tones = spans.map(span => span.failed ? 'bad' : seriesName(index));
    const bars = {
      type: 'bar',
      orientation: 'h',
      showlegend: false,
      legendgroup: name,
      y,
      base: spans.map(span => localTime(Date.parse(start) + span.start * 1000)),
      x: spans.map(span => span.seconds * 1000),
      width: 0.7,
      marker: { color: tones.map(tone => color(tone, 0.55)), line: { width: 1, color: tones.map(tone => color(tone)) } },
      hovertext: spans.map(span => `evaluation ${count(span.evaluation)}: ${duration(span.seconds)}${span.failed ? ', failed' : ''}`),
      hoverinfo: 'text',
    };
    const key = { name: literal(name), legendgroup: name, x: [null], y: [null], mode: 'markers', marker: { symbol: 'square', size: 10, color: color(seriesName(index)) } };
    return spans.length > 0 ? [bars, key] : [];
  });
  return { traces, yaxis: axis({ title: 'slot', range: [firstLane - 0.4, 0.4], showgrid: false, dtick: Math.ceil(firstLane / 7) }) };
}
