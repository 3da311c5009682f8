import { z } from 'zod';
import type { Dialect } from '../../commit/commit-context.ts';
import type { LogFamily } from '../../commit/transactions.ts';

export const KAFKA_DIALECT: Dialect = {
  systemName: 'Kafka',
  targetNoun: 'topic',
  serverNoun: 'Kafka cluster',
  familyCodec: z.codec(
    z.object({ name: z.string(), topic: z.string(), markerTopic: z.string() }),
    z.custom<LogFamily>(),
    {
      decode: ({ name, topic, markerTopic }) => ({ name, target: topic, markerStore: markerTopic }),
      encode: ({ name, target, markerStore }) => ({ name, topic: target, markerTopic: markerStore }),
    },
  ),
};
