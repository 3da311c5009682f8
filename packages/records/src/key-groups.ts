import { HASH_SPACE } from './hash.ts';

/** A key group is a stretch of the hash space, so whatever is sorted by hash is sorted by key group. */
export function keyGroupOf(hash: number, keyGroups: number): number {
  return Math.floor((hash * keyGroups) / HASH_SPACE);
}

export function firstHashOf(group: number, keyGroups: number): number {
  return Math.ceil((group * HASH_SPACE) / keyGroups);
}

/** Key groups from `first` up to but not including `end`. */
export interface KeyGroupRange {
  readonly first: number;
  readonly end: number;
}

export function keyGroupsOf(subtask: number, parallelism: number, keyGroups: number): KeyGroupRange {
  return {
    first: Math.ceil((subtask * keyGroups) / parallelism),
    end: Math.ceil(((subtask + 1) * keyGroups) / parallelism),
  };
}

export function subtaskOfKeyGroup(group: number, parallelism: number, keyGroups: number): number {
  return Math.floor((group * parallelism) / keyGroups);
}
