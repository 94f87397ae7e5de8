// The best evaluation's simulated series over the observed one, and its residuals.
import { byId, offer } from './dom.js';
import { count } from './format.js';
import { axis, draw, drawNothing } from './plot.js';
import { color } from './theme.js';

const MILLISECONDS_PER_DAY = 86_400_000;

let chosen;

export function showFit(charts) {
  const { fit } = charts;
  byId('fit-card').hidden = byId('residuals-card').hidden = !fit;
  if (!fit) return;
  const series = fit.series.find(each => each.name === chosen) ?? fit.series[0];
  byId('fit-series').hidden = fit.series.length < 2;
  offer(byId('fit-series'), fit.series.map(each => each.name), series?.name, name => {
    chosen = name;
    showFit(charts);
  });
  if (series) showSeries(series);
  else drawNothing(byId('fit'), 'The residuals are not a difference from a column of [data].');
  showResiduals(fit.residuals ?? differenceOf(series));
}

function showSeries(series) {
  const x = placesOf(series);
  draw(byId('fit'), [
    { name: 'observed', x, y: series.observed, mode: 'markers', marker: { size: 5, color: color('muted', 0.6) }, hovertemplate: hoverOf('observed') },
    { name: 'simulated', x, y: series.y, mode: 'lines', line: { width: 2, color: color('accent') }, hovertemplate: hoverOf('simulated') },
  ], { uirevision: series.name, showlegend: true, xaxis: axisOf(series), yaxis: axis({ title: series.name }) });
}

function showResiduals(residuals) {
  if (!residuals) return drawNothing(byId('residuals'), 'There is no series to compare.');
  const isThinned = residuals.x.length < residuals.count / 1.5;
  byId('residuals-note').textContent = isThinned ? `the largest in each of ${count(residuals.x.length)} stretches, of ${count(residuals.count)}` : '';
  draw(byId('residuals'), [
    { x: placesOf(residuals), y: residuals.y, mode: 'markers', marker: { size: 5, color: color('accent', 0.7) }, hovertemplate: hoverOf('residual') },
  ], {
    uirevision: residuals.axis,
    xaxis: axisOf(residuals),
    yaxis: axis({ title: residuals.name, zeroline: true, zerolinecolor: color('muted') }),
  });
}

const differenceOf = series =>
  series && { ...series, name: 'simulated − observed', y: series.y.map((value, i) => value === null || series.observed[i] === null ? null : value - series.observed[i]) };

// As text, or Plotly would shift the dates into the viewer's time zone.
const placesOf = ({ x, holdsDates }) => holdsDates ? x.map(days => new Date(Math.round(days * MILLISECONDS_PER_DAY)).toISOString().slice(0, -1)) : x;

const axisOf = curve => axis({ title: curve.axis, type: curve.holdsDates ? 'date' : 'linear' });

const hoverOf = name => `${name} %{y:.6~g} at %{x}<extra></extra>`;
