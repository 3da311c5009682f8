import type { Stream } from 'sangam';
import { z } from 'zod';

export const Departure = z.object({
  flight: z.string(),
  origin: z.string(),
  destination: z.string(),
  scheduledAt: z.string(),
  /** Null for a cancelled flight. */
  delayMinutes: z.number().nullable(),
});
export type Departure = z.infer<typeof Departure>;

export const Weather = z.object({
  airport: z.string(),
  observedAt: z.string(),
  temperatureF: z.number(),
  windMph: z.number(),
  precipitationInches: z.number(),
  visibilityMiles: z.number(),
});
export type Weather = z.infer<typeof Weather>;

export type Flight = Departure & { weather: Weather | null };

/** Gives each departure the latest observation at its airport, or null if there was none in the two hours before. */
export function withWeather(departures: Stream<Departure>, observations: Stream<Weather>): Stream<Flight> {
  const weatherByAirport = observations.keyBy((weather) => weather.airport);
  return departures
    .keyBy((departure) => departure.origin)
    .asOfJoin(weatherByAirport, 'left')
    .within('2h')
    .apply((departure, weather) => ({ ...departure, weather }))
    .name('add-weather');
}
