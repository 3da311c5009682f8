import { SangamError } from '@sangam/base';
import type { SinkDriver } from '@sangam/connectors';
import type { JobManager } from '@sangam/jobmanager';
import type { DeployOptions, DeployResult, Submission } from '@sangam/protocol';
import { SimulatedKafka } from '../../packages/connectors/test-support/simulated-kafka.ts';
import { submissionOf } from '../control/submissions.ts';
import { SimulatedCluster } from './cluster.ts';
import { simulatedSource } from './source.ts';
import { BROKEN_SINK, type Inputs, type JoinName, jobWith, TOPIC } from './workload.ts';
import { SimulatedProcess, type World } from './world.ts';

const NO_JOIN = 'none';

/** How a version of the job is broken: it cannot be built on a worker, or its checkpoints fail or never end. */
export const FLAWS = ['unbuildable', 'failing', 'hanging'] as const;
export type Flaw = (typeof FLAWS)[number];

function brokenSink(flaw: string): SinkDriver {
  const snapshot = (): Promise<never> =>
    flaw === 'hanging'
      ? new Promise(() => {})
      : Promise.reject(new SangamError('SANGAM_USER_FUNCTION', 'It is broken.'));
  const done = async (): Promise<void> => {};
  return {
    recover: async () => [],
    open: async () => ({ write: () => true, ready: done, flush() {}, snapshot, commit: done }),
    close: done,
  };
}

/** The service behind `mapAsync`. It is as unreliable as the broker. */
async function callService(world: World): Promise<void> {
  const { random, rates } = world;
  await world.sleep(world.strikes(rates.failedBroker, 'hung call', 'service') ? 2000 : random.next() * 250);
  if (world.strikes(rates.failedBroker, 'failed call', 'service')) throw new Error('The service failed.');
}

/** A cluster between simulated inputs and a simulated Kafka. */
export class Rig extends SimulatedCluster {
  readonly kafka: SimulatedKafka;

  constructor(world: World, inputs: Inputs) {
    const { clock } = new SimulatedProcess(world, 'broker');
    const kafka = new SimulatedKafka({ ...clock, elapsedMs: () => world.nowMs });
    let latestFlaw = '';
    super(world, {
      load(bundle) {
        const [join, , flaw] = bundle.split(' ');
        if (flaw === 'unbuildable') throw new SangamError('SANGAM_USER_FUNCTION', 'It cannot be built.');
        latestFlaw = flaw ?? latestFlaw;
        return jobWith(join === NO_JOIN ? null : (join as JoinName), flaw !== undefined, () => callService(world));
      },
      connectors: (process) => ({
        source: async (_, { name }) => simulatedSource(inputs[name as keyof Inputs], process),
        sink: async (description, context) =>
          context.name === BROKEN_SINK ? brokenSink(latestFlaw) : kafka.driver(description, context),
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

  /** Other code that does the same. */
  version(join: JoinName, number: number, changes: Partial<Submission> = {}): Submission {
    return this.submission(join, { bundle: `${join} v${number}`, ...changes });
  }

  /** It also drops the join with its state, which going back has to restore. */
  brokenVersion(flaw: Flaw, changes: Partial<Submission> = {}): Submission {
    return submissionOf(jobWith(null, true), { bundle: `${NO_JOIN} v0 ${flaw}`, allowDroppedState: true, ...changes });
  }

  /** As the command does it, but once. */
  async deploy(
    manager: JobManager,
    submission: Submission,
    options: Partial<DeployOptions> = {},
  ): Promise<DeployResult> {
    const revision = (await manager.deployed(submission.graph.name))?.revision ?? null;
    const requestId = this.world.random.hex(4);
    return manager.deploy(submission, { requestId, revision, timeoutMs: 60_000, dryRun: false, ...options });
  }

  /** What a read-committed client finds, sorted. */
  output(): string[] {
    return this.kafka
      .committed(TOPIC)
      .map(({ value }) => JSON.parse(value))
      .sort();
  }
}
