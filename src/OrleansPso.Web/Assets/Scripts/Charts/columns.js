import { number, shorten } from './format.js';
import { axis, extent, literal, rangeAround, suitsLog } from './plot.js';

/** One column for each scalar of the variables, up to the number that the views hold. */
export function columnsOf({ variables, columnCount }) {
  const columns = [];
  for (const variable of variables) {
    for (let i = 0; i < variable.length && columns.length < columnCount; i++) {
      columns.push({ ...variable, name: variable.isArray ? `${variable.name}[${i}]` : variable.name });
    }
  }
  return columns;
}

/** The objective's value, in the shape of a column. */
export function valueColumn(values) {
  const [min, max] = extent(values);
  return { name: 'value', isLog: min > 0 && suitsLog(values), min, max };
}

export const textOf = (column, value, digits) => column.labels?.[value] ?? number(value, digits);

/** Where a value lies between the column's bounds, from 0 to 1. */
export function shareOf({ isLog, min, max }, value) {
  const scale = isLog ? Math.log : Number;
  return max > min ? Math.max(0, (scale(value) - scale(min)) / (scale(max) - scale(min))) : 0.5;
}

/** The axis of a column: over its bounds, or close around the given values. */
export function axisOf(column, around, margin) {
  const { name, isLog, isWhole, min, max, labels } = column;
  const settings = { title: shorten(name, 40), type: isLog ? 'log' : 'linear', showline: true, mirror: true };
  if (labels) {
    const ticks = labels.map((_, index) => index).filter(index => index % Math.ceil(labels.length / 16) === 0);
    return axis({ ...settings, range: [-0.5, max + 0.5], tickvals: ticks, ticktext: ticks.map(index => literal(shorten(labels[index], 14))) });
  }

  const range = around ? rangeAround(around, isLog, 0.12) : rangeAround([min, max], isLog, margin);
  return axis({ ...settings, range, ...(isWhole && !isLog && range[1] - range[0] < 8 && { dtick: 1 }) });
}
