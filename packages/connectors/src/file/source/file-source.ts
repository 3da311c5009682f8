import { resolve } from 'node:path';
import type { FileSource } from '@sangam/api';
import { SangamError } from '@sangam/base';
import type { DriverContext, SourceDriver } from '../../driver/source-driver.ts';
import { fileError } from '../file-errors.ts';
import { formatOf } from './detect-layout.ts';
import { encodingNamed } from './encodings.ts';
import { FileReader } from './file-reader.ts';
import { findFiles } from './find-files.ts';
import { UNREAD } from './position.ts';
import { Reading } from './reading.ts';

export function fileSource(source: FileSource, context: DriverContext): SourceDriver {
  const { path, options } = source;
  const absolute = (file: string): string => resolve(context.workingDirectory, file);
  const reading = new Reading(source, context);
  const readers: FileReader[] = [];
  return {
    async discover(_, known) {
      const files = await findFiles(path, context.workingDirectory).catch((error) => {
        throw fileError(`read ${path} for source '${context.name}'`, error);
      });
      if (files.length === 0 && known.length === 0) {
        const where = absolute(path) === path ? '' : ` (that is, ${absolute(path)})`;
        throw new SangamError(
          'SANGAM_CONNECTOR',
          `Source '${context.name}' finds no file at ${path}${where}. ` +
            'A relative path starts where the command was typed, and every worker must see it.',
        );
      }
      // Wrong options are refused before any file is read.
      if (options.encoding !== undefined) await encodingNamed(options.encoding);
      for (const file of files) formatOf(file, source);
      const taken = new Set(known.map(({ id }) => absolute(id)));
      return files.filter((file) => !taken.has(absolute(file))).map((id) => ({ id, position: UNREAD }));
    },
    open(split) {
      const reader = new FileReader(split, reading);
      readers.push(reader);
      return reader;
    },
    async close() {
      for (const reader of readers) reader.close();
    },
  };
}
