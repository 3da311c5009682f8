import { SangamError } from '@sangam/base';
import { type Address, createTopic, describeTopicConfig, type NewTopic } from '../wire/cluster-requests.ts';
import { CODE, checkCode, nameOfCode } from '../wire/error-codes.ts';
import type { Cluster } from './cluster.ts';
import { UnsupportedRequestError } from './connection.ts';

export const USUAL_REPLICAS = 3;

const CREATION_IS_UNDER_WAY: readonly number[] = [
  CODE.NONE,
  CODE.TOPIC_ALREADY_EXISTS,
  CODE.REQUEST_TIMED_OUT,
  CODE.NOT_CONTROLLER,
  CODE.THROTTLING_QUOTA_EXCEEDED,
];
const CONFIG_IS_HIDDEN: readonly number[] = [CODE.TOPIC_AUTHORIZATION_FAILED, CODE.CLUSTER_AUTHORIZATION_FAILED];

export interface TopicDescription {
  readonly partitions: number;
  /** Empty if this user may not see it, or the broker does not tell. */
  readonly config: ReadonlyMap<string, string>;
}

/** The settings to try in turn, given the number of brokers. An error quotes the last that leaves the replicas to the broker. */
export type TopicChoices = (brokers: number) => readonly Omit<NewTopic, 'topic'>[];

/** Creates the topic if it is missing. Until the brokers know of a new topic, this fails with SANGAM_UNAVAILABLE. */
export async function ensureTopic(cluster: Cluster, topic: string, choices: TopicChoices): Promise<TopicDescription> {
  const { from, brokers, controller } = await cluster.refresh([topic]);
  if (cluster.partitionCount(topic) > 0) return describeTopic(cluster, topic, from);

  const creator = brokers.find(({ id }) => id === controller) ?? from;
  let refusal: SangamError | undefined;
  for (const choice of choices(brokers.length)) {
    const request = createTopic({ topic, ...choice }, Math.min(USUAL_REPLICAS, brokers.length));
    const { error, message } = await cluster.send(creator, request);
    if (CREATION_IS_UNDER_WAY.includes(error)) {
      refusal = undefined;
      break;
    }
    if (choice.replicas !== undefined) continue;
    const settings = Object.entries(choice.config ?? {}).map(([name, value]) => ` ${name}=${value}`);
    refusal = new SangamError(
      // Too few brokers for the replicas may only mean that one is restarting.
      error === CODE.INVALID_REPLICATION_FACTOR ? 'SANGAM_UNAVAILABLE' : 'SANGAM_CONNECTOR',
      `The topic ${topic} does not exist, and Kafka refused to create it: ${nameOfCode(error)} (${message}). ` +
        `Create it yourself${settings.length > 0 ? `, with${settings.join('')}` : ''}.`,
    );
  }
  throw refusal ?? new SangamError('SANGAM_UNAVAILABLE', `The topic ${topic} is still being created.`);
}

/** For a topic that the last refresh found. */
export async function describeTopic(cluster: Cluster, topic: string, broker: Address): Promise<TopicDescription> {
  const partitions = cluster.partitionCount(topic);
  try {
    const { error, config } = await cluster.send(broker, describeTopicConfig(topic));
    if (!CONFIG_IS_HIDDEN.includes(error)) checkCode(error, `give the settings of the topic ${topic}`);
    return { partitions, config };
  } catch (error) {
    if (error instanceof UnsupportedRequestError) return { partitions, config: new Map() };
    throw error;
  }
}
