import type { FileSink } from '@sangam/api';
import type { SubtaskState } from '@sangam/storage';
import type { SinkContext, SinkDriver } from '../../driver/sink-driver.ts';
import { fileError } from '../file-errors.ts';
import { Claim } from './claim.ts';
import { fullPathOf, PartDirectory } from './part-directory.ts';
import { sinkTagOf } from './part-names.ts';
import { PartWriter } from './part-writer.ts';
import { recoverParts } from './recovery.ts';
import { mergedColumns, RowFormats } from './row-formats.ts';
import { readSinkStates, writeSinkState } from './sink-state.ts';

export function fileSink(sink: FileSink, { name, jobId, workingDirectory, log }: SinkContext): SinkDriver {
  const directory = new PartDirectory(fullPathOf(sink.directory, workingDirectory), sinkTagOf(name));
  const action = `write to ${directory.path} for sink '${name}'`;
  const explain = (error: unknown): never => {
    throw fileError(action, error);
  };
  const columnsIn = (states: readonly SubtaskState[] | undefined): string[] | undefined =>
    mergedColumns(readSinkStates(name, states).map(({ columns }) => columns));
  let writer: PartWriter | undefined;

  return {
    async recover(recovery) {
      const claim = new Claim(directory, recovery.lineage, jobId);
      await recoverParts({ name, directory, claim, log }, recovery).catch(explain);
      return [writeSinkState(jobId, directory.path, [], columnsIn(recovery.restored?.states))];
    },
    async open(start) {
      await directory.create().catch(explain);
      const formats = new RowFormats(sink.options, columnsIn(start.recovered), log);
      writer = new PartWriter(directory, new Claim(directory, start.lineage, jobId), formats, start, action);
      return writer;
    },
    close: async () => writer?.close(),
  };
}
