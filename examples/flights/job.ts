// A week of departures from New York, joined with the hourly weather at their airports. A blizzard came on the Friday.
import { defineJob, fromFile, tumbling } from 'sangam';
import { summarize, table } from './report.ts';
import { Departure, Weather, withWeather } from './with-weather.ts';

/** Relative to where the command is typed. */
const DATA = 'examples/flights/data';

export default defineJob('flights', (job) => {
  const departures = job.source('departures', fromFile(`${DATA}/departures.jsonl`, { schema: Departure }), {
    timestamp: (departure) => departure.scheduledAt,
  });
  const observations = job.source('weather', fromFile(`${DATA}/weather.jsonl`, { schema: Weather }), {
    timestamp: (weather) => weather.observedAt,
  });

  // In winter, midnight in New York is 05:00 UTC.
  const days = tumbling('1d', { offset: '5h' });

  withWeather(departures, observations)
    .keyBy((flight) => flight.origin)
    .window(days)
    .apply((flights, ctx) => summarize(ctx.key, flights))
    .name('airport-days')
    // One key gathers the three summaries of a day, so that the tables come out whole and in order.
    .keyBy(() => 'New York')
    .window(days)
    .flatApply((summaries, ctx) => table(ctx.window.start, summaries))
    .name('daily-table')
    .print();
});
