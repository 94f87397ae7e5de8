// Numbers read the same in every locale, as they do in the problem file.

export const count = value => value.toLocaleString('en-US');

export const plural = (value, noun) => `${count(value)} ${noun}${value === 1 ? '' : 's'}`;

export function number(value, digits = 6) {
  const rounded = Number(Number(value).toPrecision(digits));
  const size = Math.abs(rounded);
  return size !== 0 && (size < 1e-4 || size >= 1e9) ? rounded.toExponential() : String(rounded);
}

export function duration(seconds) {
  if (seconds < 1) return `${number(seconds * 1000, 3)} ms`;
  if (seconds < 60) return `${number(seconds, 2)} s`;
  const [minutes, hours, days] = [60, 3600, 86400].map(unit => Math.floor(seconds / unit));
  if (hours === 0) return `${minutes} min ${Math.floor(seconds % 60)} s`;
  return days === 0 ? `${hours} h ${minutes % 60} min` : `${days} d ${hours % 24} h`;
}

/** A moment in the viewer's time zone, as 2026-01-31 14:05:09.123. */
export function localTime(moment) {
  const date = new Date(moment);
  return new Date(date - date.getTimezoneOffset() * 60_000).toISOString().replace('T', ' ').slice(0, -1);
}

export const minute = moment => localTime(moment).slice(0, 16);

export const shorten = (text, length) => text.length > length ? `${text.slice(0, length - 1)}…` : text;
