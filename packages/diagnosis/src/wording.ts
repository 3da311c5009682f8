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
  if (length > 0 && length < 1000) return `${length}ms`;
  if (length < 10_000) return `${Number((length / 1000).toFixed(1))}s`;
  const stepMs = UNITS[UNITS.findIndex((unit) => length >= unit.ms) + 1]?.ms ?? 1;
  const rounded = Math.round(length / Math.max(1000, stepMs)) * Math.max(1000, stepMs);
  return UNITS.flatMap((unit, index) => {
    const amount = Math.floor((rounded % (UNITS[index - 1]?.ms ?? Infinity)) / unit.ms);
    return amount > 0 ? `${amount}${unit.suffix}` : [];
  }).join(' ');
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
