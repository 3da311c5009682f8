const UNITS = [
  { suffix: 'd', ms: 86_400_000 },
  { suffix: 'h', ms: 3_600_000 },
  { suffix: 'm', ms: 60_000 },
  { suffix: 's', ms: 1000 },
  { suffix: 'ms', ms: 1 },
] as const;

/** A length of time to read, in its two largest units: `1h 30m`. */
export function span(ms: number): string {
  const length = Math.round(Math.abs(ms));
  const index = UNITS.findIndex((unit) => length >= unit.ms);
  const [unit, next] = [UNITS[index], UNITS[index + 1]];
  if (!unit) return '0s';
  if (unit.suffix === 's') return `${Number((length / 1000).toFixed(length < 10_000 ? 2 : 0))}s`;
  const rest = next ? Math.floor((length % unit.ms) / next.ms) : 0;
  return `${Math.floor(length / unit.ms)}${unit.suffix}${next && rest > 0 ? ` ${rest}${next.suffix}` : ''}`;
}

/** An exact duration as it is written in a job: `'90s'`. */
export function literal(ms: number): string {
  const unit = UNITS.find((candidate) => ms % candidate.ms === 0);
  return ms === 0 || !unit ? "'0s'" : `'${ms / unit.ms}${unit.suffix}'`;
}

/** Rounds away from zero to a duration that someone would write, adding at most a half. */
export function roundOut(ms: number): number {
  const step = UNITS.find((unit) => Math.abs(ms) >= 2 * unit.ms)?.ms ?? 1;
  return Math.sign(ms) * Math.ceil(Math.abs(ms) / step) * step;
}

export function instant(time: number): string {
  const date = new Date(time);
  return Number.isNaN(date.getTime()) ? `${time} ms after 1970` : date.toISOString().replace('.000Z', 'Z');
}

/** Written by hand, since the first use of `Intl` costs a short run tens of milliseconds. */
export function figure(value: number): string {
  return String(Math.round(value)).replace(/\B(?=(\d{3})+$)/g, ',');
}

export function count(value: number, noun: string): string {
  return `${figure(value)} ${noun}${Math.round(value) === 1 ? '' : 's'}`;
}

export function percent(share: number): string {
  return `${Math.round(share * 100)}%`;
}

export function list(items: readonly string[], limit = 4): string {
  const shown = items.length > limit ? [...items.slice(0, limit - 1), `${items.length - limit + 1} more`] : items;
  return shown.length < 2 ? shown.join('') : `${shown.slice(0, -1).join(', ')} and ${shown.at(-1)}`;
}

export function named(node: { readonly id: string }): string {
  return `"${node.id}"`;
}

export function allNamed(operators: readonly { readonly node: { readonly id: string } }[]): string {
  return list([...new Set(operators.map(({ node }) => named(node)))]);
}

export function sentences(...parts: (string | false | undefined)[]): string {
  return parts.filter(Boolean).join(' ');
}
