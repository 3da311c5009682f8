import type { KafkaSink } from '@sangam/api';
import { TentativeError } from '../../driver/retry.ts';
import type { Cluster } from '../client/cluster.ts';
import { describeTopic, ensureTopic, type TopicDescription, USUAL_REPLICAS } from '../client/topics.ts';
import type { Address } from '../wire/cluster-requests.ts';

/** Describes the topics that a sink writes to, and notices when one is no longer the topic that it was. */
export class OutputTopics {
  private readonly ids = new Map<string, string | undefined>();

  constructor(
    private readonly cluster: Cluster,
    private readonly sink: KafkaSink,
  ) {}

  async describe(topic: string, mayCreate: boolean): Promise<TopicDescription> {
    if (!mayCreate) return describeTopic(this.cluster, topic, await this.check(topic));
    const { partitions } = this.sink;
    // A service may insist on a number of replicas, and not take the default for it.
    return ensureTopic(this.cluster, topic, () => [{ partitions }, { partitions, replicas: USUAL_REPLICAS }]);
  }

  /** Gives the broker that answered. */
  async check(topic: string): Promise<Address> {
    const { cluster, ids } = this;
    const { from } = await cluster.refresh([topic]);
    const state = cluster.stateOf({ topic, partition: 0 });
    const id = ids.get(topic) ?? state?.topicId;
    ids.set(topic, id);
    if (state !== undefined && (state.topicId ?? id) === id) return from;
    cluster.askAnotherNext();
    // Tentative, since a broker may not have heard of a new topic yet.
    throw new TentativeError(
      state === undefined
        ? `The topic ${topic} has been deleted, with all that the job wrote to it. To go on, create it again and resume the job.`
        : `The topic ${topic} has been deleted and created anew, so all that the job wrote to it before is gone. ` +
            'To go on in the new one, resume the job.',
    );
  }
}
