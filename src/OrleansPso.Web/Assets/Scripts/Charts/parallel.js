// Drawn as plain lines, because Plotly's own parallel coordinates need WebGL and eval.
import { columnsOf, shareOf, textOf, valueColumn } from './columns.js';
import { doubles } from './decode.js';
import { byId } from './dom.js';
import { count, plural, shorten } from './format.js';
import { axis, draw, drawNothing, literal } from './plot.js';
import { color } from './theme.js';

export function showParallel(charts) {
  const { rows, best } = charts.parallel;
  if (best === null) return drawNothing(byId('parallel'), 'No evaluation has succeeded yet.');

  // Rows come best first, each with its value last.
  const [points, bestPoint] = [rows.map(doubles), doubles(best)];
  const variables = columnsOf(charts).slice(0, bestPoint.length - 1);
  const columns = [...variables, valueColumn([bestPoint, ...points].map(point => point.at(-1)))];
  const lines = (name, group, line) => ({
    name,
    x: group.flatMap(point => [...point.keys(), null]),
    y: group.flatMap(point => [...point.map((value, i) => shareOf(columns[i], value)), null]),
    text: group.flatMap(point => [...point.map((value, i) => literal(`${columns[i].name} = ${textOf(columns[i], value)}`)), '']),
    mode: 'lines',
    hoverinfo: 'text',
    line,
  });
  const room = Math.min(0.7, columns.length / 20);
  const [quarter, half] = [4, 2].map(parts => Math.ceil(points.length / parts));

  byId('parallel-note').textContent = plural(points.length, 'sampled evaluation')
    + (variables.length < charts.dimensions ? `, in the first ${variables.length} of ${count(charts.dimensions)} dimensions` : '');
  byId('parallel').style.minWidth = `${columns.length * (columns.length > 24 ? 40 : 64)}px`;
  draw(byId('parallel'), [
    lines('worse half', points.slice(half), { width: 1, color: color('muted', 0.25) }),
    lines('second quarter', points.slice(quarter, half), { width: 1, color: color('series-1', 0.45) }),
    lines('best quarter', points.slice(0, quarter), { width: 1.2, color: color('accent', 0.6) }),
    lines('best', [bestPoint], { width: 2.5, color: color('star') }),
  ], {
    showlegend: true,
    dragmode: false,
    margin: { t: 8, r: 0, b: 28, l: 0 },
    xaxis: axis({ tickvals: [...columns.keys()], ticktext: columns.map(column => literal(shorten(column.name, 14))), tickfont: { color: color('text') }, range: [-room, columns.length - 1 + room], showgrid: false, showline: false }),
    yaxis: { visible: false, range: [-0.12, 1.12] },
    shapes: columns.map((_, x) => ({ type: 'line', x0: x, x1: x, y0: 0, y1: 1, line: { width: 1, color: color('muted', 0.6) } })),
    annotations: columns.flatMap(marksOf),
  });
}

/** The bounds at the ends of an axis, and the choices between them where they fit. */
function marksOf(column, x) {
  const values = column.labels?.length <= 8 ? [...column.labels.keys()] : [...new Set([column.min, column.max])];
  return values.map(value => {
    const y = shareOf(column, value);
    const yanchor = y === 0 ? 'top' : y === 1 ? 'bottom' : 'middle';
    return { x, y, yanchor, text: literal(shorten(textOf(column, value, 4), 10)), showarrow: false, font: { size: 11 }, bgcolor: color('card', 0.8) };
  });
}
