import type { CustomSinkWriter, SinkSystems } from '@sangam/api';
import { messageOf } from '@sangam/base';
import { copyValue } from '@sangam/records';
import type { SinkContext, SinkDriver } from '../driver/sink-driver.ts';
import { WriteQueue } from '../driver/write-queue.ts';
import { BatchSize } from './batch-size.ts';
import { UserCalls, wrongResult } from './user-call.ts';

const QUEUE_BATCHES = 3;

export function customSink({ definition }: SinkSystems['custom'], { name, log, clock }: SinkContext): SinkDriver {
  const method = (methodName: string): string => `${methodName}() of sink '${name}'`;
  const calls = new UserCalls(name);
  let opening: Promise<CustomSinkWriter<unknown>> | undefined;
  let openQueue: WriteQueue | undefined;
  return {
    recover: async () => [],
    async open({ subtask, parallelism, fail }) {
      opening = calls.run(method('open'), () => definition.open({ subtask, parallelism }));
      const writer = await opening;
      if (typeof writer?.write !== 'function') throw wrongResult(method('open'), 'must return { write(records) }');
      const queue = new WriteQueue(QUEUE_BATCHES, fail);
      openQueue = queue;
      const size = new BatchSize();
      // A batch is queued with its first record and fills until its turn comes, so a slow sink gets large batches and a
      // quick one gets each record at once.
      let filling: unknown[] | null = null;
      const startBatch = (): unknown[] => {
        const batch: unknown[] = [];
        queue.add(1, async () => {
          if (filling === batch) filling = null;
          const { length } = batch;
          const startMs = clock.elapsedMs();
          await calls.run(method('write'), () => writer.write(batch));
          size.wrote(length, clock.elapsedMs() - startMs);
          calls.hasWorked = true;
        });
        return batch;
      };
      return {
        write(value) {
          if (filling === null || filling.length >= size.records) filling = startBatch();
          // It is written later, and the function that emitted it may change it meanwhile.
          filling.push(copyValue(value));
          return queue.hasRoom;
        },
        ready: () => queue.ready(),
        flush() {},
        async snapshot() {
          filling = null;
          await queue.add(0, () => calls.run(method('flush'), () => writer.flush?.()));
          return { data: null, files: [] };
        },
        commit: async () => {},
      };
    },
    async close() {
      const writer = await opening?.catch(() => undefined);
      await openQueue?.close();
      // All that counts has been flushed by now, or will be written again.
      await calls.run(method('close'), () => writer?.close?.()).catch((error) => log.warn({}, messageOf(error)));
    },
  };
}
