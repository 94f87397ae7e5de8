import { doubles, improvements } from './decode.js';
import { byId, offer } from './dom.js';
import { showHypervolume } from './front.js';
import { axis, draw, drawNothing, rangeAround, suitsLog } from './plot.js';
import { color } from './theme.js';

const hovertemplate = '%{y:.8~g} at evaluation %{x:,}<extra></extra>';
let chosenScale;

/** The best value of one run over a sample of its evaluations. */
export function showConvergence({ convergence, sample, front, mean }) {
  if (front) return showHypervolume(front, Boolean(mean));

  const [x, y] = [sample.evaluations, doubles(sample.values)];
  const dots = (name, state, marker) =>
    ({ name, x, y: y.map((value, i) => sample.states[i] === state ? value : NaN), mode: 'markers', marker, hovertemplate });
  const background = [
    dots('evaluations', 'o', { size: 4, color: color('muted', 0.35) }),
    dots('infeasible', 'i', { size: 5, color: color('warn', 0.5), symbol: 'circle-open' }),
  ].filter(trace => trace.y.some(Number.isFinite));
  const answer = mean?.estimate.count > 1 ? [answerLine(mean, convergence.evaluations)] : [];
  showCurves([{ name: mean ? 'luckiest draw' : 'best so far', convergence, tone: mean ? 'muted' : 'accent' }], [...background, ...answer]);
}

const answerLine = ({ value }, evaluations) =>
  ({ name: 'mean of the answer', x: [0, evaluations], y: [value, value], mode: 'lines', line: { width: 2.2, color: color('accent') }, hoverinfo: 'skip' });

/** The best values of some runs, each as { name, convergence, tone }, with a choice of scale. */
export function showCurves(runs, background = []) {
  const curves = runs.flatMap(linesOf);
  const values = curves.flatMap(curve => curve.y);
  if (values.length === 0) return drawNothing(byId('convergence'), 'No evaluation has succeeded yet.');

  const canLog = values.some(value => value > 0) && !values.some(value => value < 0);
  const scales = ['Linear', canLog && 'Log', 'Gap to best'].filter(Boolean);
  const scale = scales.includes(chosenScale) ? chosenScale : suitsLog(values) ? 'Log' : 'Linear';
  offer(byId('scale'), scales, scale, choice => {
    chosenScale = choice;
    showCurves(runs, background);
  });

  // The gap shows progress toward an optimum that is not zero, which a plain logarithm flattens.
  const isGap = scale === 'Gap to best';
  const finals = runs.map(run => run.convergence.best).filter(value => value !== null);
  const best = runs[0].convergence.goal === 'maximize' ? Math.max(...finals) : Math.min(...finals);
  const rescale = trace => isGap ? { ...trace, y: trace.y.map(value => Math.abs(value - best)) } : trace;
  const lines = curves.map(rescale);
  const isLog = scale !== 'Linear';
  draw(byId('convergence'), [...background.map(rescale), ...lines], {
    uirevision: scale,
    showlegend: background.length > 0,
    xaxis: axis({ title: 'evaluations', tickformat: ',~r', rangemode: 'nonnegative' }),
    yaxis: axis({ title: isGap ? 'distance from the best value' : 'value', type: isLog ? 'log' : 'linear', range: rangeAround([...lines, ...background.filter(trace => trace.line).map(rescale)].flatMap(line => line.y), isLog, 0.08) }),
  });
}

// Feasibility comes first, so the bests that break a constraint all precede those that don't.
function linesOf({ name, convergence, tone }) {
  const { x, y } = improvements(convergence);
  const line = (from, to, dash, label) => from < to && {
    name: label,
    x: [...x.slice(from, to), x[to] ?? convergence.evaluations],
    y: [...y.slice(from, to), y[to - 1]],
    mode: 'lines',
    line: { shape: 'hv', width: 2.2, dash, color: color(tone) },
    hovertemplate,
  };
  return [line(0, convergence.infeasible, 'dot', 'least violation'), line(convergence.infeasible, x.length, 'solid', name)].filter(Boolean);
}
