import type { FileSource } from '@sangam/api';
import type { Logger } from '@sangam/base';
import type { DriverContext } from '../../driver/source-driver.ts';
import { type Adapter, jsonAdapter } from '../../formats/field-values.ts';
import { JsonReader } from '../../formats/json-reader.ts';
import { ReadBudget } from './read-budget.ts';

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

/** What the readers of one subtask share, so that a small file sets up nothing of its own. */
export class Reading {
  readonly context: DriverContext;
  readonly budget = new ReadBudget();
  /** The forms that it learns from one file serve the next. */
  readonly json = new JsonReader();
  readonly adapt: Adapter | null;

  constructor(
    readonly source: FileSource,
    context: DriverContext,
  ) {
    this.context = { ...context, log: sparing(context.log) };
    this.adapt = jsonAdapter(source.fields, this.context, source.variants);
  }
}
