import type { SourceSystems } from '@sangam/api';
import { describeValue, sleep } from '@sangam/base';
import { z } from 'zod';
import type { DriverContext, SourceBatch, SourceDriver, Split } from '../driver/source-driver.ts';
import { readStored } from '../driver/stored-format.ts';
import { decodedRecords, waitingBatch } from '../formats/decoded-records.ts';
import { UserCalls, wrongResult } from './user-call.ts';

/** How long a generator's `finally` gets, once its signal has aborted. */
const CLEAN_UP_MS = 2000;

const json = z.json();
/** `at` is absent until the generator has given a position. */
const positionSchema = z.object({ version: z.literal(1), split: json, at: json.optional() });
const JSON_ONLY = 'is not JSON. Write a Date or a bigint as a string';

const isIterable = (value: unknown): boolean =>
  typeof value === 'object' && value !== null && (Symbol.asyncIterator in value || Symbol.iterator in value);

export function customSource({ definition }: SourceSystems['custom'], { name, clock }: DriverContext): SourceDriver {
  const calls = new UserCalls(name);
  const closing = new AbortController();
  const running = new Set<AsyncGenerator<SourceBatch>>();

  async function listSplits(): Promise<Split[]> {
    const what = `splits of source '${name}'`;
    const { splits = ['main'] } = definition;
    const listed = await calls.run(what, () => (typeof splits === 'function' ? splits.call(definition) : splits));
    if (!Array.isArray(listed)) throw wrongResult(what, `gave ${describeValue(listed)}, and not an array`);
    const ids = new Set<string>();
    return listed.map((given) => {
      const { success, data: split } = json.safeParse(given);
      if (!success) throw wrongResult(what, `gave a split that ${JSON_ONLY}`);
      const id = typeof split === 'string' ? split : JSON.stringify(split);
      if (ids.has(id)) throw wrongResult(what, `gave the split ${id} twice`);
      ids.add(id);
      return { id, position: { version: 1, split } };
    });
  }

  async function* batchesOf({ id, position }: Split): AsyncGenerator<SourceBatch> {
    const what = `read() of source '${name}' (split ${id})`;
    const { split, at } = readStored(positionSchema, 1, position, `The position of source '${name}'`);
    if (!definition.bounded) yield waitingBatch(position);
    // The generator gets copies, so that it cannot change what a checkpoint holds.
    const { given } = await calls.run(what, () => ({
      given: definition.read(structuredClone(split), structuredClone(at), closing.signal),
    }));
    if (given instanceof Promise) given.catch(() => {});
    if (!isIterable(given)) throw wrongResult(what, 'must be a generator: async *read(split, position, signal)');
    const chunks = (async function* () {
      yield* given;
    })();
    try {
      for (let before = at; ; ) {
        const { done, value } = await calls.run(what, () => chunks.next());
        if (done) return;
        if (!Array.isArray(value?.records)) throw wrongResult(what, 'must yield { records: [...], position }');
        const { success, data: after } = json.optional().safeParse(value.position);
        if (!success) throw wrongResult(what, `yielded a position that ${JSON_ONLY}`);
        const from = before === undefined ? 'the start' : `position ${JSON.stringify(before)}`;
        before = after;
        calls.hasWorked = true;
        yield {
          ...decodedRecords([...value.records]),
          place: (index) => `split ${id}, record ${index + 1} after ${from}`,
          position: { version: 1, split, ...(after === undefined ? {} : { at: after }) },
          // A live source may be waiting for the world, so it may go idle and must not make others pause.
          caughtUp: !definition.bounded,
          loaded: false,
        };
      }
    } finally {
      await chunks.return();
    }
  }

  return {
    async discover(_, known) {
      const taken = new Set(known.map(({ id }) => id));
      return (await listSplits()).filter(({ id }) => !taken.has(id));
    },
    open(split) {
      const batches = batchesOf(split);
      running.add(batches);
      return { next: async () => (await batches.next()).value ?? null };
    },
    async close() {
      closing.abort();
      const cleanedUp = new AbortController();
      Promise.allSettled([...running].map((batches) => batches.return(null))).then(() => cleanedUp.abort());
      await sleep(clock, CLEAN_UP_MS, cleanedUp.signal);
    },
  };
}
