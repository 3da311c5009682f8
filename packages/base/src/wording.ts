// How counts and settings read in the command's output and in findings.

/** Largest first. */
export const TIME_UNITS = [
  { suffix: 'd', ms: 86_400_000 },
  { suffix: 'h', ms: 3_600_000 },
  { suffix: 'm', ms: 60_000 },
  { suffix: 's', ms: 1000 },
  { suffix: 'ms', ms: 1 },
] as const;

/** By hand, because the first use of `Intl` costs a short run tens of milliseconds. */
export function formatCount(count: number): string {
  return String(Math.round(count)).replace(/\B(?=(\d{3})+$)/g, ',');
}

export function counted(count: number, noun: string): string {
  return `${formatCount(count)} ${noun}${Math.round(count) === 1 ? '' : 's'}`;
}

/** A configured time, exactly, in the largest unit that divides it. */
export function formatSetting(ms: number): string {
  const unit = TIME_UNITS.find((candidate) => ms % candidate.ms === 0) ?? { suffix: 'ms', ms: 1 };
  return ms === 0 ? '0s' : `${ms / unit.ms}${unit.suffix}`;
}
