import { resolve } from 'node:path';
import { SangamError } from '@sangam/base';
import type { SourceBatch, Split, SplitReader } from '../../driver/source-driver.ts';
import { readStored } from '../../driver/stored-format.ts';
import type { TextPoint } from '../../text/text-batch.ts';
import { TextReader } from '../../text/text-reader.ts';
import { fileError } from '../file-errors.ts';
import { detectLayout } from './detect-layout.ts';
import { encodingNamed, notTextReason } from './encodings.ts';
import { FileText } from './file-text.ts';
import { InputFile } from './input-file.ts';
import type { Layout } from './layout.ts';
import { type FilePosition, POSITION_VERSION, positionSchema } from './position.ts';
import type { Reading } from './reading.ts';

interface OpenFile {
  readonly file: InputFile;
  readonly text: FileText;
  readonly layout: Layout;
  readonly chunks: AsyncGenerator<Buffer>;
  readonly reader: TextReader;
}

/** Reads one file. It does no I/O and holds nothing before its first batch or after its last. */
export class FileReader implements SplitReader {
  private opened: OpenFile | null = null;
  private state: 'waiting' | 'reading' | 'ended' = 'waiting';

  constructor(
    private readonly split: Split,
    private readonly reading: Reading,
  ) {}

  async next(): Promise<SourceBatch | null> {
    try {
      if (this.state === 'waiting') {
        this.state = 'reading';
        this.reading.budget.readers++;
        this.opened = await this.reading.budget.samples.run(() => this.open());
      }
      const batch = this.opened && (await this.read(this.opened));
      if (batch === null) this.close();
      return batch;
    } catch (error) {
      this.close();
      throw fileError(`read ${this.split.id} for source '${this.reading.context.name}'`, error);
    }
  }

  close(): void {
    if (this.state === 'reading') this.reading.budget.readers--;
    this.state = 'ended';
    this.opened?.chunks.return(null).catch(() => {});
    this.opened = null;
  }

  private async open(): Promise<OpenFile | null> {
    if (this.state === 'ended') return null;
    const { split } = this;
    const { source, context, budget } = this.reading;
    const name = split.id;
    const { read } = readStored(positionSchema, POSITION_VERSION, split.position, `The position in ${name}`);
    const file = await InputFile.open(name, resolve(context.workingDirectory, name), budget, read?.file ?? null);
    const { encoding } = source.options;
    const text = await FileText.open(file, encoding === undefined ? null : await encodingNamed(encoding));
    // A job that failed on its first accent may go on with the encoding set: an offset in ASCII is the same in both.
    if (read !== null && read.encoding !== text.encoding && !(await text.isAsciiUpTo(read.offset))) {
      throw new SangamError(
        'SANGAM_INCOMPATIBLE_STATE',
        `${name} was partly read as ${read.encoding}, and cannot be read on as ${text.encoding}. Start the job afresh.`,
      );
    }
    const layout = await detectLayout(name, text, this.reading);
    const start = read !== null && read.offset > layout.start.offset ? read : layout.start;
    const chunks = text.chunks(start.offset, budget);
    const reader = new TextReader({
      name,
      chunks,
      start,
      framer: layout.framer,
      notUtf8: notTextReason(text.encoding),
    });
    return { file, text, layout, chunks, reader };
  }

  private async read({ file, text, layout, reader }: OpenFile): Promise<SourceBatch | null> {
    const batch = await reader.next();
    if (batch === null) return null;
    const { mark } = file;
    const positionAt = ({ offset, line }: TextPoint): FilePosition => ({
      version: POSITION_VERSION,
      read: { offset, line, encoding: text.encoding, file: mark },
    });
    return {
      count: batch.count,
      read: layout.decoderFor(batch),
      raw: (index) => batch.raw(index),
      place: (index) => {
        const { line, offset } = batch.startOf(index);
        // An array may be all on one line.
        return `${file.name}, line ${line}${layout.showsOffsets ? `, offset ${offset}` : ''}`;
      },
      position: positionAt(batch.end),
      positionAfter: (index) => positionAt(batch.endOf(index)),
      caughtUp: false,
      loaded: false,
      progress: { done: text.isPlain ? batch.end.offset : mark.checkedBytes, total: mark.bytes },
    };
  }
}
