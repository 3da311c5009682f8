// The flights join from Kafka to Kafka. It reads what the topics hold and ends, or with --param follow=true keeps reading.
import { defineJob, fromKafka, toKafka } from 'sangam';
import { Departure, Weather, withWeather } from './with-weather.ts';

export default defineJob('flights-on-kafka', (job) => {
  const { brokers = 'localhost:9092', follow } = job.params;
  const { departures = 'departures', weather = 'weather', output = 'flights-with-weather' } = job.params;
  const kafka = follow === 'true' ? { brokers } : ({ brokers, stopAt: 'latest' } as const);

  const scheduled = job.source('departures', fromKafka({ ...kafka, topic: departures, schema: Departure }), {
    timestamp: (departure) => departure.scheduledAt,
  });
  const observed = job.source('weather', fromKafka({ ...kafka, topic: weather, schema: Weather }), {
    timestamp: (observation) => observation.observedAt,
  });

  withWeather(scheduled, observed).sink('results', toKafka({ brokers, topic: output, key: (flight) => flight.origin }));
});
