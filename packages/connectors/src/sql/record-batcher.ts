import type { SqlSink } from '@sangam/api';
import { messageOf, SangamError } from '@sangam/base';
import { preview } from '@sangam/records';
import type { RowBatch, RowBatcher } from '../commit/transactions.ts';
import { rawTextOf } from '../formats/decoded-records.ts';
import { type Change, encodeBatch, type Shape, textCell } from './batch-format.ts';
import { cellWriter, UnfitValue } from './cells.ts';
import type { Column } from './database.ts';
import { SET_ASIDE_ADVICE } from './refused-rows.ts';
import type { Target } from './target.ts';

/** A batch is decoded and sent in one go, and searched for a row that the table refuses. */
const BATCH_ROWS = 8192;
const BATCH_CHARACTERS = 1 << 20;
const REFUSED: Shape = { action: 'refused', columns: ['reason', 'record'], defaults: [] };

interface FieldWriter {
  readonly field: string;
  readonly column: Column;
  readonly write: (value: unknown) => string;
}

/** How records with the same fields, of which the same are undefined, become lines. */
interface Layout {
  readonly shape: Shape;
  readonly writers: readonly FieldWriter[];
}

/** A tree with a step for each field, so that finding a record's layout builds no string. */
interface LayoutNode {
  readonly given: Map<string, LayoutNode>;
  readonly undefined: Map<string, LayoutNode>;
  layout?: Layout;
}

const newNode = (): LayoutNode => ({ given: new Map(), undefined: new Map() });

function hasFields(record: unknown): record is Record<string, unknown> {
  return (
    typeof record === 'object' &&
    record !== null &&
    !(Symbol.iterator in record) &&
    !('then' in record && typeof record.then === 'function')
  );
}

/** Turns records into the batches that checkpoints hold. */
export class RecordBatcher implements RowBatcher {
  bytes = 0;
  private batches: RowBatch[] = [];
  private changes: Change[] = [];
  private characters = 0;
  private layouts = newNode();
  private readonly deletion: Layout;

  constructor(
    private readonly sink: SqlSink,
    private readonly sinkName: string,
    private readonly target: Target,
  ) {
    const columns = target.keyColumns(sink.key);
    const writers = sink.key.flatMap((field, at) => (columns[at] ? this.writerOf(field, columns[at]) : []));
    this.deletion = { shape: { action: 'delete', columns: columns.map(({ name }) => name), defaults: [] }, writers };
  }

  add(record: unknown): void {
    if (!hasFields(record)) throw this.cannotWrite(record, 'A record must be an object whose fields name columns.');
    const change = this.changeOf(record);
    this.changes.push(change);
    this.characters += change.line.length + 1;
    this.bytes += change.line.length + 1;
    if (this.changes.length === BATCH_ROWS || this.characters >= BATCH_CHARACTERS) this.cutBatch();
  }

  drain(): RowBatch[] {
    this.cutBatch();
    this.bytes = 0;
    // Sparse records have layouts without number.
    this.layouts = newNode();
    return this.batches.splice(0);
  }

  private cutBatch(): void {
    if (this.changes.length === 0) return;
    const bytes = encodeBatch({ key: this.deletion.shape.columns, changes: this.changes });
    this.batches.push({ partition: 0, bytes });
    this.changes = [];
    this.characters = 0;
  }

  private changeOf(record: Record<string, unknown>): Change {
    const { shape, writers } = this.isDelete(record) ? this.deletion : this.layoutOf(record);
    for (const field of this.sink.key) {
      if (record[field] === undefined || record[field] === null)
        return this.refuse(record, `It has no '${field}' for the key`);
    }
    const cells: string[] = [];
    for (const { field, column, write } of writers) {
      try {
        cells.push(write(record[field]));
      } catch (error) {
        const reason =
          error instanceof UnfitValue ? error.message : `cannot take it. ${messageOf(error).replace(/\.$/, '')}`;
        const value = preview(record[field], 60);
        return this.refuse(record, `Its '${field}' is ${value}, and that column (${column.type}) ${reason}`);
      }
    }
    if (cells.length === 0) return this.refuse(record, 'It has no value for any column');
    // A join gives one flat string, where `+` would keep every piece alive until the batch is cut.
    return { shape, line: cells.join('\t') };
  }

  private isDelete(record: object): boolean {
    if (this.sink.isDelete === undefined) return false;
    const failure = (what: string, cause?: unknown): SangamError =>
      new SangamError(
        'SANGAM_USER_FUNCTION',
        `isDelete() of the sink '${this.sinkName}', given ${preview(record)}, ${what}`,
        { cause },
      );
    let answer: unknown;
    try {
      answer = this.sink.isDelete(record);
    } catch (cause) {
      throw failure(`threw: ${messageOf(cause)}`, cause);
    }
    // A promise or the text 'false' would otherwise delete every row.
    if (answer === true || answer === 1 || !answer) return Boolean(answer);
    throw failure(`returned ${preview(answer)}. It must return true or false, and cannot be async.`);
  }

  private layoutOf(record: Record<string, unknown>): Layout {
    let node = this.layouts;
    for (const field in record) {
      const steps = record[field] === undefined ? node.undefined : node.given;
      const next = steps.get(field);
      node = next ?? newNode();
      if (next === undefined) steps.set(field, node);
    }
    node.layout ??= this.newLayout(record);
    return node.layout;
  }

  private newLayout(record: Record<string, unknown>): Layout {
    const writers = [...this.deletion.writers];
    const defaults: string[] = [];
    for (const field in record) {
      if (this.sink.key.includes(field)) continue;
      const column = this.target.column(field);
      if (column === undefined || column.isGenerated) {
        if (record[field] === undefined || this.onlyMarksDeletes(record, field)) continue;
        const problem = column
          ? `The column '${field}' is generated. Leave the field out with map().`
          : `It has no column '${field}', only ${this.target.columnList}. Add it, or rename or drop the field with map().`;
        throw this.cannotWrite(record, problem);
      }
      if (defaults.includes(column.name) || writers.some((writer) => writer.column === column)) {
        throw this.cannotWrite(record, `Two fields name the column '${column.name}'.`);
      }
      if (record[field] === undefined) defaults.push(column.name);
      else writers.push(this.writerOf(field, column));
    }
    const columns = writers.map(({ column }) => column.name);
    return { shape: { action: 'write', columns, defaults: this.sink.key.length > 0 ? defaults : [] }, writers };
  }

  /** A field such as `op` or `deleted` has done its work once `isDelete` has read it, and needs no column. */
  private onlyMarksDeletes(record: object, field: string): boolean {
    let isRead = false;
    const get = (object: object, name: PropertyKey): unknown => {
      isRead ||= name === field;
      return Reflect.get(object, name);
    };
    this.isDelete(new Proxy(record, { get }));
    return isRead;
  }

  private writerOf(field: string, column: Column): FieldWriter {
    return { field, column, write: cellWriter(this.sink.system, column, this.sink.key.includes(field)) };
  }

  private refuse(record: object, reason: string): Change {
    if (this.sink.onRefusedRow === 'fail') {
      throw this.cannotWrite(record, `${reason}. Change the record with map(), or ${SET_ASIDE_ADVICE}.`);
    }
    return { shape: REFUSED, line: `${textCell(reason)}\t${textCell(rawTextOf(record))}` };
  }

  private cannotWrite(record: unknown, problem: string): SangamError {
    return new SangamError(
      'SANGAM_CONNECTOR',
      `The sink '${this.sinkName}' cannot write ${preview(record)} to the table ${this.sink.table}. ${problem}`,
    );
  }
}
