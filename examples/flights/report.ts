import type { Flight } from './with-weather.ts';

/** One airport's day. The weather is what its flights met. */
export function summarize(airport: string, flights: readonly Flight[]) {
  const delays = flights.flatMap(({ delayMinutes }) => delayMinutes ?? []);
  const weather = flights.flatMap((flight) => flight.weather ?? []);
  return {
    airport,
    flights: flights.length,
    cancelled: flights.length - delays.length,
    meanDelayMinutes: delays.length === 0 ? null : delays.reduce((sum, delay) => sum + delay) / delays.length,
    inRainOrSnow: weather.filter(({ precipitationInches }) => precipitationInches > 0).length,
    topWindMph: weather.length === 0 ? null : Math.max(...weather.map(({ windMph }) => windMph)),
  };
}

type Summary = ReturnType<typeof summarize>;

const COLUMNS: Record<string, (summary: Summary) => string | number> = {
  flights: ({ flights }) => flights,
  'in rain or snow': ({ inRainOrSnow }) => inRainOrSnow,
  'top wind': ({ topWindMph }) => (topWindMph === null ? '-' : `${Math.round(topWindMph)} mph`),
  cancelled: ({ cancelled }) => cancelled,
  'mean delay': ({ meanDelayMinutes }) => (meanDelayMinutes === null ? '-' : `${Math.round(meanDelayMinutes)} min`),
};

/** The lines of a day's table. `dayStart` is midnight in New York, which falls on the same date in UTC. */
export function* table(dayStart: number, summaries: readonly Summary[]): Generator<string> {
  const day = new Date(dayStart).toUTCString().slice(0, 'Mon, 04 Feb 2013'.length);
  yield [day, ...Object.keys(COLUMNS)].join('   ');
  for (const summary of summaries.toSorted((a, b) => (a.airport < b.airport ? -1 : 1))) {
    const cells = Object.entries(COLUMNS).map(([heading, cell]) => String(cell(summary)).padStart(heading.length));
    yield [`  ${summary.airport}`.padEnd(day.length), ...cells].join('   ');
  }
}
