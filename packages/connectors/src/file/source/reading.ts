import { type FileSource, s3AddressOf } from '@sangam/api';
import type { Logger } from '@sangam/base';
import type { DriverContext, SplitReader } from '../../driver/source-driver.ts';
import { type Adapter, jsonAdapter } from '../../formats/field-values.ts';
import { JsonReader } from '../../formats/json-reader.ts';
import { DiskInput } from './disk-input.ts';
import type { InputStore } from './input-store.ts';
import { ReadBudget } from './read-budget.ts';
import { RowBudget } from './row-budget.ts';
import { S3Input } from './s3-input.ts';

const WARNINGS_OF_A_KIND = 5;

/** Thousands of files may each earn the same warning. Its `kind` field tells which those are. */
function sparing(log: Logger): Logger {
  const counts = new Map<unknown, number>();
  return {
    debug: (fields, message) => log.debug(fields, message),
    info: (fields, message) => log.info(fields, message),
    error: (fields, message) => log.error(fields, message),
    child: (fields) => log.child(fields),
    warn(fields, message) {
      const kind: unknown = Reflect.get(fields, 'kind') ?? message;
      const count = (counts.get(kind) ?? 0) + 1;
      counts.set(kind, count);
      if (count > WARNINGS_OF_A_KIND) log.debug(fields, message);
      else log.warn(fields, count < WARNINGS_OF_A_KIND ? message : `${message} More of this kind are logged as debug.`);
    },
  };
}

/** A file that has been opened in its format. */
export interface FileBatches extends SplitReader {
  close(): void;
}

/** What the readers of one subtask share, so that a small file sets up nothing of its own. */
export class Reading {
  readonly context: DriverContext;
  readonly budget = new ReadBudget();
  /** The forms that it learns from one file serve the next. */
  readonly json: JsonReader;
  readonly adapt: Adapter | null;
  readonly rowBudget: RowBudget;
  private readonly disk: InputStore;
  private readonly s3: InputStore = new S3Input();

  constructor(
    readonly source: FileSource,
    context: DriverContext,
  ) {
    this.context = { ...context, log: sparing(context.log) };
    this.json = new JsonReader(source.plainSchema);
    this.adapt = jsonAdapter(source.fields, this.context, source.variants);
    this.rowBudget = new RowBudget(context.clock);
    this.disk = new DiskInput(context.workingDirectory);
  }

  /** A checkpoint may name files in another store than the source's path does. */
  storeOf(name: string): InputStore {
    return s3AddressOf('fromFile', name) === null ? this.disk : this.s3;
  }

  fullName(name: string): string {
    return this.storeOf(name).fullName(name);
  }
}
