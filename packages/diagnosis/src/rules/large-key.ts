import { counted, formatBytes, maxOf, sumOf } from '@sangam/base';
import { traitsOf } from '@sangam/operators';
import type { Rule } from '../rule.ts';
import { named, sentences } from '../wording.ts';

export const largeKey: Rule = {
  code: 'large-key',
  *check({ operators, job }) {
    if (job.state === 'finished') return;
    for (const { node, subtasks } of operators) {
      const keys = subtasks.flatMap(({ state }) => state?.largeKey ?? []);
      const mostBytes = maxOf(keys, ({ bytes }) => bytes);
      const largest = keys.find(({ bytes }) => bytes === mostBytes);
      if (largest === undefined) continue;
      yield {
        node,
        level: 'warning',
        cause:
          `In ${named(node)}, the key ${largest.key} holds about ${formatBytes(largest.bytes)}. A key's state, or its ` +
          `records in one window, must fit in memory, and the limit is ${formatBytes(largest.limitBytes)}.`,
        cure: sentences(
          'Filter that key out, spread its records over more keys, or raise --state-memory, half of which is the limit.',
          traitsOf(node.operation)?.largeKeyCure ?? false,
        ),
      };
    }
  },
};

export const oversizedSkipped: Rule = {
  code: 'oversized-skipped',
  *check({ operators }) {
    for (const { node, subtasks } of operators) {
      const skips = subtasks.flatMap(({ state }) => state?.oversized ?? []);
      const [example] = skips;
      if (example === undefined) continue;
      yield {
        node,
        level: 'warning',
        cause:
          `${named(node)} has skipped ${counted(
            sumOf(skips, ({ count }) => count),
            'window',
          )} that passed the limit of ` + `size, such as one of the key ${example.key}. Their records give no result.`,
        cure: 'To keep such windows, raise --state-memory, half of which is the limit.',
      };
    }
  },
};
