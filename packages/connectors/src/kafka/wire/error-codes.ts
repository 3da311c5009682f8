import { SangamError } from '@sangam/base';

export const CODE = {
  UNKNOWN_SERVER_ERROR: -1,
  NONE: 0,
  OFFSET_OUT_OF_RANGE: 1,
  CORRUPT_MESSAGE: 2,
  UNKNOWN_TOPIC_OR_PARTITION: 3,
  LEADER_NOT_AVAILABLE: 5,
  NOT_LEADER_OR_FOLLOWER: 6,
  REQUEST_TIMED_OUT: 7,
  BROKER_NOT_AVAILABLE: 8,
  REPLICA_NOT_AVAILABLE: 9,
  MESSAGE_TOO_LARGE: 10,
  NETWORK_EXCEPTION: 13,
  COORDINATOR_LOAD_IN_PROGRESS: 14,
  COORDINATOR_NOT_AVAILABLE: 15,
  NOT_COORDINATOR: 16,
  INVALID_TOPIC: 17,
  RECORD_LIST_TOO_LARGE: 18,
  NOT_ENOUGH_REPLICAS: 19,
  NOT_ENOUGH_REPLICAS_AFTER_APPEND: 20,
  UNKNOWN_MEMBER_ID: 25,
  TOPIC_AUTHORIZATION_FAILED: 29,
  GROUP_AUTHORIZATION_FAILED: 30,
  CLUSTER_AUTHORIZATION_FAILED: 31,
  INVALID_TIMESTAMP: 32,
  TOPIC_ALREADY_EXISTS: 36,
  INVALID_REPLICATION_FACTOR: 38,
  NOT_CONTROLLER: 41,
  POLICY_VIOLATION: 44,
  OUT_OF_ORDER_SEQUENCE_NUMBER: 45,
  DUPLICATE_SEQUENCE_NUMBER: 46,
  INVALID_PRODUCER_EPOCH: 47,
  INVALID_TXN_STATE: 48,
  INVALID_PRODUCER_ID_MAPPING: 49,
  INVALID_TRANSACTION_TIMEOUT: 50,
  CONCURRENT_TRANSACTIONS: 51,
  TRANSACTIONAL_ID_AUTHORIZATION_FAILED: 53,
  OPERATION_NOT_ATTEMPTED: 55,
  KAFKA_STORAGE_ERROR: 56,
  UNKNOWN_PRODUCER_ID: 59,
  FENCED_LEADER_EPOCH: 74,
  UNKNOWN_LEADER_EPOCH: 75,
  OFFSET_NOT_AVAILABLE: 78,
  INVALID_RECORD: 87,
  THROTTLING_QUOTA_EXCEEDED: 89,
  PRODUCER_FENCED: 90,
} as const;

/** The errors that waiting does not cure, and what does. Any other is taken to pass. */
const CURES = new Map<number, string>([
  [CODE.MESSAGE_TOO_LARGE, "Raise the topic's max.message.bytes."],
  [CODE.RECORD_LIST_TOO_LARGE, "Raise the topic's segment.bytes."],
  [CODE.INVALID_TOPIC, "Check the topic's name."],
  [CODE.UNKNOWN_MEMBER_ID, 'The group has members of its own: choose a groupId that no consumer uses.'],
  [CODE.TOPIC_AUTHORIZATION_FAILED, 'Give this user an ACL for the topic.'],
  [CODE.GROUP_AUTHORIZATION_FAILED, 'Give this user an ACL for the group.'],
  [CODE.CLUSTER_AUTHORIZATION_FAILED, 'Give this user the ACLs that docs/kafka.md lists.'],
  [CODE.INVALID_TIMESTAMP, "Widen the topic's message.timestamp.before.max.ms or message.timestamp.after.max.ms."],
  [CODE.INVALID_TRANSACTION_TIMEOUT, "Raise the broker's transaction.max.timeout.ms."],
  [CODE.TRANSACTIONAL_ID_AUTHORIZATION_FAILED, 'Give this user an ACL for the transactionalIdPrefix, or change it.'],
  [CODE.INVALID_RECORD, "The broker's log says why. A compacted topic, for one, takes only records with a key."],
]);

export function nameOfCode(code: number): string {
  return Object.entries(CODE).find(([, value]) => value === code)?.[0] ?? `error ${code}`;
}

/** `what` completes "Kafka refused to …". */
export function errorOfCode(code: number, what: string): SangamError {
  const refusal = `Kafka refused to ${what}: ${nameOfCode(code)}.`;
  if (code === CODE.INVALID_PRODUCER_EPOCH || code === CODE.PRODUCER_FENCED) {
    return new SangamError('SANGAM_FENCED', `${refusal} Another writer has taken over, or the transaction timed out.`);
  }
  const cure = CURES.get(code);
  return cure === undefined
    ? new SangamError('SANGAM_UNAVAILABLE', refusal)
    : new SangamError('SANGAM_CONNECTOR', `${refusal} ${cure}`);
}

export function checkCode(code: number, what: string): void {
  if (code !== CODE.NONE) throw errorOfCode(code, what);
}
