import { formatSetting, TIME_UNITS } from '@sangam/base';

/** A length of time to read, in its two largest units: `1h 30m`. */
export function span(ms: number): string {
  const length = Math.round(Math.abs(ms));
  if (length > 0 && length < 1000) return `${length}ms`;
  if (length < 10_000) return `${Number((length / 1000).toFixed(1))}s`;
  const stepMs = TIME_UNITS[TIME_UNITS.findIndex((unit) => length >= unit.ms) + 1]?.ms ?? 1;
  const rounded = Math.round(length / Math.max(1000, stepMs)) * Math.max(1000, stepMs);
  return TIME_UNITS.flatMap((unit, index) => {
    const amount = Math.floor((rounded % (TIME_UNITS[index - 1]?.ms ?? Infinity)) / unit.ms);
    return amount > 0 ? `${amount}${unit.suffix}` : [];
  }).join(' ');
}

/** An exact duration as it is written in a job: `'90s'`. */
export function literal(ms: number): string {
  return `'${formatSetting(ms)}'`;
}

/** Rounds away from zero to a duration that someone would write, adding at most a half. */
export function roundOut(ms: number): number {
  const step = TIME_UNITS.find((unit) => Math.abs(ms) >= 2 * unit.ms)?.ms ?? 1;
  return Math.sign(ms) * Math.ceil(Math.abs(ms) / step) * step;
}

export function instant(time: number): string {
  const date = new Date(time);
  return Number.isNaN(date.getTime()) ? `${time} ms after 1970` : date.toISOString().replace('.000Z', 'Z');
}

export function percent(share: number): string {
  return `${Math.round(share * 100)}%`;
}

export function list(items: readonly string[], conjunction: 'and' | 'or' = 'and'): string {
  const shown = items.length > 4 ? [...items.slice(0, 3), `${items.length - 3} more`] : items;
  return shown.length < 2 ? shown.join('') : `${shown.slice(0, -1).join(', ')} ${conjunction} ${shown.at(-1)}`;
}

export function named(node: { readonly id: string }): string {
  return `"${node.id}"`;
}

export function allNamed(operators: readonly { readonly node: { readonly id: string } }[], conjunction?: 'or'): string {
  return list([...new Set(operators.map(({ node }) => named(node)))], conjunction);
}

export function sentences(...parts: (string | false | undefined)[]): string {
  return parts.filter(Boolean).join(' ');
}

/** An error's message on one line, without the quoted source code that it may end with. */
export function oneLine(message: string): string {
  return message.replace(/\n *\d+ \| .*$/, '').replace(/\s*\n\s*/g, ' ');
}
