// What a run's page says in words and figures.
import { showBest } from './design.js';
import { byId, element, fill, gauge, pill } from './dom.js';
import { count, duration, minute, number, plural } from './format.js';
import { showOpenNeighborhoods } from './neighborhoods.js';

export function showOverview({ run, goal, goals, mode, particles, error, isSilent, notices, best, open }) {
  fill(byId('status'), run.status, status => [pill(status)]);
  byId('facts').textContent = [
    goals.map(each => `${each.goal} ${each.name}`).join(', ') || goal, run.estimate && 'noisy', `${run.method} method`, plural(particles, 'particle'), mode, `seed ${run.seed}`, `started ${minute(run.created)}`,
    run.stopReason && `stopped by: ${run.stopReason}`,
  ].filter(Boolean).join(' · ');
  fill(byId('notes'), notesOf(run, error, isSilent, best), notes => notes.map(([tone, text]) => element('p', { className: `note ${tone}` }, text)));
  fill(byId('tiles'), tilesOf(run, best), tiles => tiles.map(tile));
  fill(byId('notices'), notices, texts => texts.map(text => element('li', {}, text)));
  showOpenNeighborhoods(open);
  showBest({ run, goals, best });
  byId('front-card').hidden = goals.length === 0;
  document.body.classList.toggle('has-front', goals.length > 0);
}

function notesOf(run, error, isSilent, best) {
  const onBound = best?.variables.filter(variable => variable.bound) ?? [];
  const named = onBound.slice(0, 5).map(({ name, bound }) => `${name} (${bound})`).join(', ');
  const others = onBound.length > 5 ? ` and ${count(onBound.length - 5)} more` : '';
  return [
    error && ['bad', error],
    isSilent && ['warn', 'No silo has worked on this run lately. It goes on as soon as one does.'],
    run.status === 'interrupted' && ['warn', 'No process is working on this run. Go on with pso resume.'],
    run.estimate?.count === 1 && ['warn', `${run.frontSize ? 'The front is made of the luckiest single draws, and their means are' : 'The best value is the luckiest single draw, and its mean is'} likely worse. A noisy run confirms its leaders at its end.`],
    run.estimate?.count > 1 && !run.isFeasible && ['warn', `The best point is not shown to meet these constraints with 95% confidence: ${best.violated.join(', ')}.`],
    best && !run.isFeasible && !run.estimate && ['warn', `No point meets the constraints${run.status === 'running' ? ' yet' : ''}. The best one breaks them least: ${best.violated.join(', ')}.`],
    named && !run.frontSize && ['warn', `The best point sits on a bound: ${named}${others}. A wider range may hold a better one.`],
  ].filter(Boolean);
}

function tilesOf(run, best) {
  const isRunning = run.status === 'running';
  const pace = run.evaluations > 0 && run.seconds / run.evaluations;
  const [answer, standing] = answerTilesOf(run, best);
  return [
    answer,
    { label: 'Evaluations', figure: count(run.evaluations), detail: run.limit ? `of ${count(run.limit)}` : 'no limit', share: run.limit && run.evaluations / run.limit },
    standing,
    isRunning
      ? { label: 'Busy slots', figure: `${count(run.busySlots)} / ${count(run.slots)}`, detail: `${plural(run.waiting, 'point')} waiting`, share: run.slots && run.busySlots / run.slots }
      : { label: 'Iterations', figure: count(run.iterations), detail: '' },
    { label: 'Failed', figure: count(run.failed), detail: run.failed ? `${number(100 * run.failed / run.evaluations, 2)}% of evaluations` : '', tone: run.failed ? 'bad' : '' },
    { label: 'Elapsed', figure: duration(run.seconds), detail: isRunning && pace && run.limit ? `about ${duration(pace * (run.limit - run.evaluations))} left` : '' },
  ];
}

function answerTilesOf(run, best) {
  const { estimate } = run;
  if (run.frontSize) {
    return [
      { label: 'Pareto front', figure: count(run.frontSize), detail: 'designs that no other beats' },
      { label: 'Hypervolume', figure: run.hypervolume.toFixed(3), detail: "of the front's own box" },
    ];
  }
  if (estimate?.count > 1) {
    return [
      { label: 'Best value', figure: number(run.best, 5), detail: `the mean of ${plural(estimate.count, 'evaluation')}` },
      { label: '95% interval', figure: `± ${number((estimate.upper - estimate.lower) / 2, 2)}`, detail: `${number(estimate.lower, 5)} to ${number(estimate.upper, 5)}` },
    ];
  }
  const found = best?.iteration ? `at evaluation ${count(best.evaluation)}` : 'from an earlier run';
  const since = best && run.evaluations - best.evaluation;
  return [
    { label: 'Best value', figure: best ? number(run.best) : '–', detail: !best ? 'none yet' : estimate ? 'one draw, not confirmed' : run.isFeasible ? found : 'infeasible' },
    { label: 'Since last gain', figure: best ? count(since) : '–', detail: best ? `evaluations, ${Math.round(100 * since / Math.max(1, run.evaluations))}% of the run` : '' },
  ];
}

function tile({ label, figure, detail, share, tone = '' }) {
  return element('div', { className: `card ${tone}` },
    element('dt', {}, label),
    element('dd', { className: 'figure' }, figure),
    element('dd', { className: 'muted small' }, detail, share != null && gauge('meter', share)));
}
