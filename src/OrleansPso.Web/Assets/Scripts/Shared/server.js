import { byId } from './dom.js';

export const runPath = name => `/runs/${encodeURIComponent(name)}`;

/** The JSON answer to a request. A refusal is thrown with the cause that the server gave. */
export async function request(path, options) {
  const response = await fetch(path, options).catch(() => {
    throw new Error('The server does not answer. This is the last known state, and the page keeps trying.');
  });
  const body = await response.json().catch(() => null);
  if (!response.ok || body === null) throw new Error(body?.detail ?? `The server's answer (${response.status}) could not be read.`);
  return body;
}

const troubles = new Map();

/** Runs a step, and shows why it failed until it next succeeds. */
export async function attempt(step) {
  try {
    await step();
    troubles.delete(step);
  } catch (error) {
    troubles.set(step, error.message);
  }
  byId('trouble').textContent = [...new Set(troubles.values())].join('\n');
  byId('trouble').hidden = troubles.size === 0;
}

const pause = milliseconds => new Promise(resolve => setTimeout(resolve, milliseconds));

/** Repeats a step while the page is in view. The slower the step, the rarer, so that watching stays cheap for both sides. */
export async function poll(step) {
  for (;;) {
    const start = performance.now();
    await attempt(step);
    await pause(Math.min(10_000, Math.max(1000, 4 * (performance.now() - start))));
    while (document.hidden) await pause(500);
  }
}
