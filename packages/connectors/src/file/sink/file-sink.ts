import { resolve } from 'node:path';
import type { FileSink } from '@sangam/api';
import type { SinkContext, SinkDriver } from '../../driver/sink-driver.ts';
import { fileError } from '../file-errors.ts';
import { Claim } from './claim.ts';
import { PartDirectory } from './part-directory.ts';
import { sinkTagOf } from './part-names.ts';
import { PartWriter } from './part-writer.ts';
import { recoverParts } from './recovery.ts';
import { writeSinkState } from './sink-state.ts';

export function fileSink(sink: FileSink, { name, jobId, workingDirectory, log }: SinkContext): SinkDriver {
  const directory = new PartDirectory(resolve(workingDirectory, sink.directory), sinkTagOf(name));
  const action = `write to ${directory.path} for sink '${name}'`;
  const explain = (error: unknown): never => {
    throw fileError(action, error);
  };
  let writer: PartWriter | undefined;

  return {
    async recover(recovery) {
      const claim = new Claim(directory, recovery.lineage, jobId);
      await recoverParts({ name, directory, claim, log }, recovery).catch(explain);
      return [writeSinkState(jobId, directory.path, [])];
    },
    async open(start) {
      await directory.create().catch(explain);
      writer = new PartWriter(directory, new Claim(directory, start.lineage, jobId), sink.options, start, action);
      return writer;
    },
    close: async () => writer?.close(),
  };
}
