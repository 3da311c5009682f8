import { SangamError } from '@sangam/base';
import { TentativeError } from '../../driver/retry.ts';

export const CODE = {
  UNKNOWN_SERVER_ERROR: -1,
  NONE: 0,
  OFFSET_OUT_OF_RANGE: 1,
  CORRUPT_MESSAGE: 2,
  UNKNOWN_TOPIC_OR_PARTITION: 3,
  INVALID_FETCH_SIZE: 4,
  LEADER_NOT_AVAILABLE: 5,
  NOT_LEADER_OR_FOLLOWER: 6,
  REQUEST_TIMED_OUT: 7,
  BROKER_NOT_AVAILABLE: 8,
  REPLICA_NOT_AVAILABLE: 9,
  MESSAGE_TOO_LARGE: 10,
  OFFSET_METADATA_TOO_LARGE: 12,
  NETWORK_EXCEPTION: 13,
  COORDINATOR_LOAD_IN_PROGRESS: 14,
  COORDINATOR_NOT_AVAILABLE: 15,
  NOT_COORDINATOR: 16,
  INVALID_TOPIC: 17,
  RECORD_LIST_TOO_LARGE: 18,
  NOT_ENOUGH_REPLICAS: 19,
  NOT_ENOUGH_REPLICAS_AFTER_APPEND: 20,
  INVALID_REQUIRED_ACKS: 21,
  ILLEGAL_GENERATION: 22,
  INVALID_GROUP_ID: 24,
  UNKNOWN_MEMBER_ID: 25,
  REBALANCE_IN_PROGRESS: 27,
  INVALID_COMMIT_OFFSET_SIZE: 28,
  TOPIC_AUTHORIZATION_FAILED: 29,
  GROUP_AUTHORIZATION_FAILED: 30,
  CLUSTER_AUTHORIZATION_FAILED: 31,
  INVALID_TIMESTAMP: 32,
  UNSUPPORTED_SASL_MECHANISM: 33,
  ILLEGAL_SASL_STATE: 34,
  UNSUPPORTED_VERSION: 35,
  TOPIC_ALREADY_EXISTS: 36,
  INVALID_PARTITIONS: 37,
  INVALID_REPLICATION_FACTOR: 38,
  INVALID_REPLICA_ASSIGNMENT: 39,
  INVALID_CONFIG: 40,
  NOT_CONTROLLER: 41,
  INVALID_REQUEST: 42,
  UNSUPPORTED_FOR_MESSAGE_FORMAT: 43,
  POLICY_VIOLATION: 44,
  OUT_OF_ORDER_SEQUENCE_NUMBER: 45,
  DUPLICATE_SEQUENCE_NUMBER: 46,
  INVALID_PRODUCER_EPOCH: 47,
  INVALID_TXN_STATE: 48,
  INVALID_PRODUCER_ID_MAPPING: 49,
  INVALID_TRANSACTION_TIMEOUT: 50,
  CONCURRENT_TRANSACTIONS: 51,
  TRANSACTION_COORDINATOR_FENCED: 52,
  TRANSACTIONAL_ID_AUTHORIZATION_FAILED: 53,
  SECURITY_DISABLED: 54,
  OPERATION_NOT_ATTEMPTED: 55,
  KAFKA_STORAGE_ERROR: 56,
  SASL_AUTHENTICATION_FAILED: 58,
  UNKNOWN_PRODUCER_ID: 59,
  GROUP_ID_NOT_FOUND: 69,
  FETCH_SESSION_ID_NOT_FOUND: 70,
  INVALID_FETCH_SESSION_EPOCH: 71,
  LISTENER_NOT_FOUND: 72,
  FENCED_LEADER_EPOCH: 74,
  UNKNOWN_LEADER_EPOCH: 75,
  UNSUPPORTED_COMPRESSION_TYPE: 76,
  OFFSET_NOT_AVAILABLE: 78,
  INVALID_RECORD: 87,
  UNSTABLE_OFFSET_COMMIT: 88,
  THROTTLING_QUOTA_EXCEEDED: 89,
  PRODUCER_FENCED: 90,
  UNKNOWN_TOPIC_ID: 100,
  INCONSISTENT_TOPIC_ID: 103,
  FETCH_SESSION_TOPIC_ID_ERROR: 106,
  TRANSACTION_ABORTABLE: 120,
} as const;

/** The errors that waiting, a look at the leaders or a new producer may cure. */
const PASSING = new Set<number>([
  CODE.UNKNOWN_SERVER_ERROR,
  CODE.OFFSET_OUT_OF_RANGE,
  CODE.UNKNOWN_TOPIC_OR_PARTITION,
  CODE.LEADER_NOT_AVAILABLE,
  CODE.NOT_LEADER_OR_FOLLOWER,
  CODE.REQUEST_TIMED_OUT,
  CODE.BROKER_NOT_AVAILABLE,
  CODE.REPLICA_NOT_AVAILABLE,
  CODE.NETWORK_EXCEPTION,
  CODE.COORDINATOR_LOAD_IN_PROGRESS,
  CODE.COORDINATOR_NOT_AVAILABLE,
  CODE.NOT_COORDINATOR,
  CODE.NOT_ENOUGH_REPLICAS,
  CODE.NOT_ENOUGH_REPLICAS_AFTER_APPEND,
  CODE.REBALANCE_IN_PROGRESS,
  CODE.NOT_CONTROLLER,
  CODE.OUT_OF_ORDER_SEQUENCE_NUMBER,
  CODE.DUPLICATE_SEQUENCE_NUMBER,
  CODE.INVALID_TXN_STATE,
  CODE.INVALID_PRODUCER_ID_MAPPING,
  CODE.CONCURRENT_TRANSACTIONS,
  CODE.TRANSACTION_COORDINATOR_FENCED,
  CODE.OPERATION_NOT_ATTEMPTED,
  CODE.KAFKA_STORAGE_ERROR,
  CODE.UNKNOWN_PRODUCER_ID,
  CODE.FETCH_SESSION_ID_NOT_FOUND,
  CODE.INVALID_FETCH_SESSION_EPOCH,
  CODE.LISTENER_NOT_FOUND,
  CODE.FENCED_LEADER_EPOCH,
  CODE.UNKNOWN_LEADER_EPOCH,
  CODE.OFFSET_NOT_AVAILABLE,
  CODE.UNSTABLE_OFFSET_COMMIT,
  CODE.THROTTLING_QUOTA_EXCEEDED,
  CODE.UNKNOWN_TOPIC_ID,
  CODE.INCONSISTENT_TOPIC_ID,
  CODE.FETCH_SESSION_TOPIC_ID_ERROR,
  CODE.TRANSACTION_ABORTABLE,
]);

/** ACLs reach each broker in their own time, and a tool that replaces one leaves a gap. A checksum may fail only once. */
const TENTATIVE = new Set<number>([
  CODE.CORRUPT_MESSAGE,
  CODE.TOPIC_AUTHORIZATION_FAILED,
  CODE.GROUP_AUTHORIZATION_FAILED,
  CODE.CLUSTER_AUTHORIZATION_FAILED,
  CODE.TRANSACTIONAL_ID_AUTHORIZATION_FAILED,
]);

/** What cures an error that waiting does not. */
const CURES = new Map<number, string>([
  [CODE.MESSAGE_TOO_LARGE, "Raise the topic's max.message.bytes."],
  [CODE.RECORD_LIST_TOO_LARGE, "Raise the topic's segment.bytes."],
  [CODE.INVALID_TOPIC, "Check the topic's name."],
  [CODE.UNKNOWN_MEMBER_ID, 'The group has members of its own: choose a groupId that no consumer uses.'],
  [CODE.TOPIC_AUTHORIZATION_FAILED, 'Give this user an ACL for the topic.'],
  [CODE.GROUP_AUTHORIZATION_FAILED, 'Give this user an ACL for the group.'],
  [CODE.CLUSTER_AUTHORIZATION_FAILED, 'Give this user the ACLs that docs/reference/kafka.md lists.'],
  [CODE.INVALID_TIMESTAMP, "Widen the topic's message.timestamp.before.max.ms or message.timestamp.after.max.ms."],
  [CODE.INVALID_TRANSACTION_TIMEOUT, "Raise the broker's transaction.max.timeout.ms."],
  [CODE.TRANSACTIONAL_ID_AUTHORIZATION_FAILED, 'Give this user an ACL for the transactionalIdPrefix, or change it.'],
  [CODE.UNSUPPORTED_VERSION, 'The broker lacks a feature that this needs, such as transactions.'],
  [CODE.INVALID_REQUEST, "The broker's log says why."],
  [CODE.UNSUPPORTED_FOR_MESSAGE_FORMAT, 'The topic needs message format 2: raise its message.format.version.'],
  [CODE.UNSUPPORTED_COMPRESSION_TYPE, 'Write the topic with another compression.'],
  [CODE.POLICY_VIOLATION, "A rule of the cluster forbids it: ask the cluster's operator."],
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
  if (PASSING.has(code)) return new SangamError('SANGAM_UNAVAILABLE', refusal);
  const message = `${refusal} ${CURES.get(code) ?? "The broker's log may say why."}`;
  const isKnown = Object.values<number>(CODE).includes(code);
  return isKnown && !TENTATIVE.has(code) ? new SangamError('SANGAM_CONNECTOR', message) : new TentativeError(message);
}

export function checkCode(code: number, what: string): void {
  if (code !== CODE.NONE) throw errorOfCode(code, what);
}
