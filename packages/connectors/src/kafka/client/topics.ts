import { SangamError } from '@sangam/base';
import { createTopic, describeTopicConfig, type NewTopic } from '../wire/cluster-requests.ts';
import { CODE, checkCode, nameOfCode } from '../wire/error-codes.ts';
import type { Cluster } from './cluster.ts';

const CREATION_IS_UNDER_WAY: readonly number[] = [
  CODE.NONE,
  CODE.TOPIC_ALREADY_EXISTS,
  CODE.REQUEST_TIMED_OUT,
  CODE.NOT_CONTROLLER,
  CODE.THROTTLING_QUOTA_EXCEEDED,
];

export interface TopicDescription {
  readonly partitions: number;
  /** Empty if this user may not see it. */
  readonly config: ReadonlyMap<string, string>;
}

/** Creates the topic if it is missing. Until the brokers know of a new topic, this fails with SANGAM_UNAVAILABLE. */
export async function ensureTopic(cluster: Cluster, wanted: NewTopic): Promise<TopicDescription> {
  const { topic } = wanted;
  const { from, brokers, controller } = await cluster.refresh([topic]);
  const partitions = cluster.partitionCount(topic);
  if (partitions === 0) {
    const { error, message } = await cluster.send(
      brokers.find(({ id }) => id === controller) ?? from,
      createTopic(wanted),
    );
    if (CREATION_IS_UNDER_WAY.includes(error)) {
      throw new SangamError('SANGAM_UNAVAILABLE', `The topic ${topic} is still being created.`);
    }
    const settings = Object.entries(wanted.config ?? {}).map(([name, value]) => ` ${name}=${value}`);
    throw new SangamError(
      // Too few brokers for the replicas may only mean that one is restarting.
      error === CODE.INVALID_REPLICATION_FACTOR ? 'SANGAM_UNAVAILABLE' : 'SANGAM_CONNECTOR',
      `The topic ${topic} does not exist, and Kafka refused to create it: ${nameOfCode(error)} (${message}). ` +
        `Create it yourself${settings.length > 0 ? `, with${settings.join('')}` : ''}.`,
    );
  }
  const { error, config } = await cluster.send(from, describeTopicConfig(topic));
  if (error !== CODE.TOPIC_AUTHORIZATION_FAILED) checkCode(error, `give the settings of the topic ${topic}`);
  return { partitions, config };
}
