import { byId, element } from './dom.js';

const root = document.documentElement;
const system = matchMedia('(prefers-color-scheme: dark)');
const colors = new Map();
const listeners = [];

/** A color of the style sheet, resolved for the current theme. */
export function color(name, opacity = 1) {
  if (!colors.has(name)) {
    const probe = document.body.appendChild(element('i', { style: `color: var(--${name})` }));
    colors.set(name, getComputedStyle(probe).color.match(/[\d.]+/g).slice(0, 3).join(','));
    probe.remove();
  }
  return `rgba(${colors.get(name)},${opacity})`;
}

export const seriesName = index => `series-${(index + 8) % 8}`;

export const onThemeChange = listener => listeners.push(listener);

/** Follows the system's theme until the button in the bar overrides it. */
export function startTheme() {
  withStorage(storage => { root.dataset.theme = storage.getItem('pso-theme') ?? ''; });
  system.onchange = changed;
  byId('theme').hidden = false;
  byId('theme').onclick = () => {
    const isDark = root.dataset.theme ? root.dataset.theme === 'dark' : system.matches;
    root.dataset.theme = isDark ? 'light' : 'dark';
    withStorage(storage => storage.setItem('pso-theme', root.dataset.theme));
    changed();
  };
}

function changed() {
  colors.clear();
  listeners.forEach(listener => listener());
}

function withStorage(use) {
  try {
    use(localStorage);
  } catch {
    // A report in a sandboxed frame has no storage, and then the choice is simply not remembered.
  }
}
