import type { Submission } from '@sangam/protocol';
import { SimulatedKafka } from '../../packages/connectors/test-support/simulated-kafka.ts';
import { submissionOf } from '../control/submissions.ts';
import { SimulatedCluster } from './cluster.ts';
import { simulatedSource } from './source.ts';
import { type Inputs, type JoinName, jobWith, TOPIC } from './workload.ts';
import { SimulatedProcess, type World } from './world.ts';

const NO_JOIN = 'none';

/** A cluster between simulated inputs and a simulated Kafka. */
export class Rig extends SimulatedCluster {
  readonly kafka: SimulatedKafka;

  constructor(world: World, inputs: Inputs) {
    const { clock } = new SimulatedProcess(world, 'broker');
    const kafka = new SimulatedKafka({ ...clock, elapsedMs: () => world.nowMs });
    super(world, {
      load: (bundle) => jobWith(bundle === NO_JOIN ? null : (bundle as JoinName)),
      connectors: (process) => ({
        source: async (_, { name }) => simulatedSource(inputs[name as keyof Inputs], process),
        sink: async (description, context) => kafka.driver(description, context),
      }),
    });
    this.kafka = kafka;
    kafka.fate = (operation) => {
      const { random, rates } = world;
      const failure = random.pick(['lost', 'unanswered', 'late'] as const);
      const fails = world.strikes(rates.failedBroker, `${failure} broker request`, operation);
      const isSlow = world.strikes(rates.failedBroker, 'slow broker', operation);
      return {
        delayMs: random.next() * (isSlow ? random.pick([500, 8000]) : 10),
        failure: fails ? failure : undefined,
      };
    };
  }

  submission(join: JoinName | null, changes: Partial<Submission> = {}): Submission {
    return submissionOf(jobWith(join), { bundle: join ?? NO_JOIN, ...changes });
  }

  /** What a read-committed client finds, sorted. */
  output(): string[] {
    return this.kafka
      .committed(TOPIC)
      .map(({ value }) => JSON.parse(value))
      .sort();
  }
}
