import { SangamError } from '@sangam/base';
import type { SourceBatch } from '../../driver/source-driver.ts';
import type { TextPoint } from '../../text/text-batch.ts';
import { TextReader } from '../../text/text-reader.ts';
import { detectLayout } from './detect-layout.ts';
import { encodingNamed, notTextReason } from './encodings.ts';
import { FileText } from './file-text.ts';
import type { InputFile } from './input-file.ts';
import { type FilePosition, type InText, positionAt } from './position.ts';
import type { FileBatches, Reading } from './reading.ts';

/** Opens a file in any of the text formats, at the start or after what has been `read`. */
export async function textBatches(file: InputFile, read: InText | null, reading: Reading): Promise<FileBatches> {
  const { name } = file;
  const { encoding } = reading.source.options;
  const text = await FileText.open(file, encoding === undefined ? null : await encodingNamed(encoding));
  // A job that failed on its first accent may go on with the encoding set: an offset in ASCII is the same in both.
  if (read !== null && read.encoding !== text.encoding && !(await text.isAsciiUpTo(read.offset))) {
    throw new SangamError(
      'SANGAM_INCOMPATIBLE_STATE',
      `${name} was partly read as ${read.encoding}, and cannot be read on as ${text.encoding}. Start the job afresh.`,
    );
  }
  const layout = await detectLayout(name, text, reading);
  const start = read !== null && read.offset > layout.start.offset ? read : layout.start;
  const chunks = text.chunks(start.offset, reading.budget);
  const reader = new TextReader({ name, chunks, start, framer: layout.framer, notUtf8: notTextReason(text.encoding) });

  const next = async (): Promise<SourceBatch | null> => {
    const batch = await reader.next();
    if (batch === null) return null;
    const { mark } = file;
    const at = ({ offset, line }: TextPoint): FilePosition =>
      positionAt({ offset, line, encoding: text.encoding, file: mark });
    return {
      count: batch.count,
      read: layout.decoderFor(batch),
      raw: (index) => batch.raw(index),
      place: (index) => {
        const { line, offset } = batch.startOf(index);
        return `${name}, line ${line}${layout.showsOffsets ? `, offset ${offset}` : ''}`;
      },
      position: at(batch.end),
      positionAfter: (index) => at(batch.endOf(index)),
      caughtUp: false,
      loaded: false,
      progress: { done: text.isPlain ? batch.end.offset : mark.checkedBytes, total: mark.bytes },
    };
  };
  return { next, close: () => void chunks.return(null).catch(() => {}) };
}
