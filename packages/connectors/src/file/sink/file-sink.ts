import { resolve } from 'node:path';
import { type FileSink, SangamError } from '@sangam/api';
import type { SinkContext, SinkDriver, SinkRecovery } from '../../sink-driver.ts';
import { readStored } from '../../stored-format.ts';
import { fileError } from '../file-errors.ts';
import { PartDirectory } from './part-directory.ts';
import { PART_NAME, partNameOf, sinkTagOf } from './part-names.ts';
import { PartWriter } from './part-writer.ts';
import { type SinkState, STATE_VERSION, sinkStateSchema } from './sink-state.ts';

export function fileSink(sink: FileSink, { name, workingDirectory, log }: SinkContext): SinkDriver {
  const directory = new PartDirectory(resolve(workingDirectory, sink.directory), sinkTagOf(name));
  const action = `write to ${directory.path} for sink '${name}'`;
  const explain = (error: unknown): never => {
    throw fileError(action, error);
  };
  let writer: PartWriter | undefined;

  async function refuseReplay({ lineage, restored }: SinkRecovery): Promise<void> {
    for await (const part of directory.list(PART_NAME, lineage)) {
      if (restored !== null && part.checkpointId <= restored.checkpointId) continue;
      throw new SangamError(
        'SANGAM_INCOMPATIBLE_STATE',
        `Sink '${name}' has written to ${directory.path} since this savepoint (${part.name}), so resuming from it ` +
          'would repeat rows. Use a newer savepoint or another directory, or pass --allow-replay.',
      );
    }
  }

  async function finishCommit(state: SinkState): Promise<void> {
    // The directory may have been moved with its contents, or the job pointed at another.
    const earlier = new PartDirectory(state.directory, directory.sinkTag);
    for (const part of state.staged) {
      if (await directory.publish(part)) await directory.sync();
      else if (await earlier.publish(part)) await earlier.sync();
      else {
        log.warn(
          { sink: name },
          `${partNameOf(part.name)} is not in ${state.directory}. It is taken as committed and since moved away. ` +
            'If nothing moves parts, check that every worker sees the same directory.',
        );
      }
    }
  }

  async function recover(recovery: SinkRecovery): Promise<void> {
    const states = (recovery.restored?.states ?? []).map(({ data }) =>
      readStored(sinkStateSchema, STATE_VERSION, data, `The state of sink '${name}'`),
    );
    await directory.create();
    if (recovery.fromSavepoint && !recovery.allowReplay) await refuseReplay(recovery);
    for (const state of states) await finishCommit(state);
  }

  return {
    async recover(recovery) {
      await recover(recovery).catch(explain);
      return [];
    },
    async open(start) {
      await directory.create().catch(explain);
      writer = new PartWriter(directory, sink.options, start, action);
      return writer;
    },
    close: async () => writer?.close(),
  };
}
