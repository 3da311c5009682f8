import { SangamError } from '@sangam/base';
import type { SourceBatch, Split, SplitReader } from '../../driver/source-driver.ts';
import { fileError } from '../file-errors.ts';
import { formatOf } from './detect-layout.ts';
import { InputFile } from './input-file.ts';
import { positionOf } from './position.ts';
import type { FileBatches, Reading } from './reading.ts';
import { textBatches } from './text-batches.ts';

/** Reads one file. It does no I/O and holds nothing before its first batch or after its last. */
export class FileReader implements SplitReader {
  private batches: FileBatches | null = null;
  private state: 'waiting' | 'reading' | 'ended' = 'waiting';

  constructor(
    private readonly split: Split,
    private readonly reading: Reading,
  ) {}

  async next(): Promise<SourceBatch | null> {
    const { budget, context } = this.reading;
    try {
      if (this.state === 'waiting') {
        this.state = 'reading';
        budget.readers++;
        this.batches = await budget.samples.run(() => this.open());
      }
      const batch = this.state === 'ended' ? null : this.batches && (await this.batches.next());
      if (batch === null) this.close();
      return batch;
    } catch (error) {
      this.close();
      throw fileError(`read ${this.split.id} for source '${context.name}'`, error);
    }
  }

  close(): void {
    if (this.state === 'reading') this.reading.budget.readers--;
    this.state = 'ended';
    this.batches?.close();
    this.batches = null;
  }

  private async open(): Promise<FileBatches | null> {
    if (this.state === 'ended') return null;
    const { split, reading } = this;
    const { read } = positionOf(split);
    const file = await InputFile.open(split.id, reading, read?.file ?? null);
    const format = formatOf(split.id, reading.source);
    if (format !== 'parquet' && (read === null || 'offset' in read)) return textBatches(file, read, reading);
    if (format === 'parquet' && (read === null || 'rows' in read)) {
      return (await import('./parquet-batches.ts')).parquetBatches(file, read, reading);
    }
    throw new SangamError(
      'SANGAM_INCOMPATIBLE_STATE',
      `${split.id} was partly read in another format, and cannot be read on as '${format}'. Start the job afresh.`,
    );
  }
}
