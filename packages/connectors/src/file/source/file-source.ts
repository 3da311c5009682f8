import type { FileSource } from '@sangam/api';
import { SangamError } from '@sangam/base';
import type { DriverContext, SourceDriver } from '../../driver/source-driver.ts';
import { fileError } from '../file-errors.ts';
import { formatOf } from './detect-layout.ts';
import { encodingNamed } from './encodings.ts';
import { FileReader } from './file-reader.ts';
import { followFiles } from './follow-files.ts';
import type { ListedFile } from './input-store.ts';
import { unread } from './position.ts';
import { Reading } from './reading.ts';

export function fileSource(source: FileSource, context: DriverContext): SourceDriver {
  const { path, options } = source;
  const reading = new Reading(source, context);
  const readers: FileReader[] = [];
  const explain = (error: unknown): never => {
    throw fileError(`read ${path} for source '${context.name}'`, error);
  };
  const list = (): Promise<ListedFile[]> => reading.storeOf(path).list(path).catch(explain);
  /** `discover` goes by the listing that `follow` saw, or a file that is renamed in between would count as new. */
  let followed: ListedFile[] | undefined;
  return {
    async follow(known) {
      followed = await list();
      return followFiles(known, followed, reading).catch(explain);
    },
    async discover(_, known) {
      const files = followed ?? (await list());
      followed = undefined;
      if (files.length === 0 && known.length === 0) {
        const full = reading.fullName(path);
        throw new SangamError(
          'SANGAM_CONNECTOR',
          `Source '${context.name}' finds no file at ${path}` +
            (full === path
              ? '. Of a directory, only the files directly within are read; a glob with ** reaches further.'
              : ` (that is, ${full}). A relative path starts where the command was typed, and every worker must see it.`),
        );
      }
      const taken = new Set(known.map(({ id }) => reading.fullName(id)));
      const found = files.filter(({ name }) => !taken.has(reading.fullName(name)));
      // Wrong options are refused before any file is read.
      if (options.encoding !== undefined) await encodingNamed(options.encoding);
      for (const { name } of found) formatOf(name, source);
      return found.map(({ name, stamp }) => ({ id: name, position: unread(stamp) }));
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
