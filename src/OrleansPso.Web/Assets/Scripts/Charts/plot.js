import { color } from './theme.js';

/** Plotly reads tags in labels, so users' text is escaped for it. */
export const literal = text => text.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('>', '&gt;');

export function extent(values) {
  let [min, max] = [Infinity, -Infinity];
  for (const value of values) {
    if (Number.isFinite(value)) [min, max] = [Math.min(min, value), Math.max(max, value)];
  }
  return [min, max];
}

/** Whether a logarithmic axis can show these values, and shows them better. */
export function suitsLog(values) {
  const [least, most] = extent(values.filter(value => value > 0));
  return !values.some(value => value < 0) && most > 100 * least;
}

/** An axis range with some room around the values. Plotly takes the range of a logarithmic axis in decades. */
export function rangeAround(values, isLog, margin = 0.05) {
  const [min, max] = extent(isLog ? values.map(Math.log10) : values);
  const room = (max - min || Math.abs(max) || 1) * margin;
  return min <= max ? [min - room, max + room] : undefined;
}

export function axis({ title, ...settings }) {
  const decades = settings.type === 'log' && settings.range?.[1] - settings.range?.[0];
  return {
    dtick: decades > 1.5 && decades < 8 ? 1 : undefined,
    title: title && { text: literal(title), standoff: 8 },
    gridcolor: color('line', 0.7),
    linecolor: color('line'),
    zeroline: false,
    ticks: '',
    automargin: true,
    exponentformat: 'e',
    separatethousands: true,
    nticks: 7,
    ...settings,
  };
}

const sizes = new ResizeObserver(entries => entries.forEach(({ target }) => target.data && Plotly.Plots.resize(target)));

export function draw(node, traces, layout) {
  if (!node.data) sizes.observe(node);
  node.classList.remove('nothing');
  const font = { family: getComputedStyle(node).fontFamily, size: 12, color: color('muted') };
  return Plotly.react(node, traces, {
    font,
    paper_bgcolor: 'transparent',
    plot_bgcolor: 'transparent',
    margin: { t: 8, r: 8, b: 28, l: 36 },
    hovermode: 'closest',
    hoverlabel: { bgcolor: color('card'), bordercolor: color('line'), font: { ...font, color: color('text') } },
    showlegend: false,
    legend: { orientation: 'h', x: 0, y: 1, yanchor: 'bottom' },
    // A finger must scroll the page, not zoom the chart.
    dragmode: matchMedia('(pointer: coarse)').matches ? false : 'zoom',
    ...layout,
  }, { displayModeBar: false, showTips: false });
}

/** Replaces a chart by the reason that there is none. */
export function drawNothing(node, reason) {
  sizes.unobserve(node);
  Plotly.purge(node);
  node.replaceChildren();
  node.classList.add('nothing');
  node.dataset.empty = reason;
}
