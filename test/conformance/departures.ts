// Works out from Flink's answer exactly what Sangam must answer. Each departure adds or changes particular rows at
// particular steps; nothing is ignored. departures.test.ts shows each of them alone.
import { type Answer, type Row, type Script, type Side, type SpecOf, type Step, watermarksAfter } from './script.ts';

/** What stands for the watermark plus 1 before there is a watermark. */
const EARLIEST_DATE_MS = -8.64e15;

export type Departure =
  | 'late records are offered, not dropped'
  | 'a record at the watermark still meets its partner'
  | 'outer interval joins pad what never matched'
  | 'an unmatched row comes when the watermark passes its bound'
  | 'a processing timer stamps its output';

/**
 * Flink forgets its watermarks in a restore, and Sangam does not. Sending them to Flink again after each restart
 * lets the rest of the script be compared.
 */
export function withWatermarksResent(script: Script): Script {
  const watermarks = watermarksAfter(script.steps);
  const steps = script.steps.flatMap((step, index): Step[] => {
    const { left = -Infinity, right = -Infinity } = watermarks[index] ?? {};
    const again: Step[] = [
      ['watermark', 'left', left],
      ['watermark', 'right', right],
    ];
    return step[0] === 'restart' ? [step, ...again.filter((watermark) => watermark[2] !== -Infinity)] : [step];
  });
  return { ...script, steps };
}

export function expectedOfSangam(script: Script, flink: Answer): { answer: Answer; departures: Departure[] } {
  const answer = structuredClone(flink);
  const { spec, steps } = script;
  const changes = new Map<Departure, number>([['late records are offered, not dropped', offerDropped(steps, answer)]]);
  if (spec.op === 'interval') {
    const join = new IntervalDepartures(spec, steps, answer);
    changes.set('a record at the watermark still meets its partner', join.addLostPairs());
    changes.set('outer interval joins pad what never matched', join.addPaddedRows());
  }
  if (spec.op === 'sqlInterval') {
    const join = new IntervalDepartures({ ...spec, op: 'interval' }, steps, answer);
    join.stampRows();
    changes.set('an unmatched row comes when the watermark passes its bound', join.movePaddedRows());
  }
  if (spec.op === 'coProcess') changes.set('a processing timer stamps its output', stampTimerOutput(answer));
  return { answer, departures: [...changes].filter(([, count]) => count > 0).map(([departure]) => departure) };
}

function offerDropped(steps: readonly Step[], answer: Answer): number {
  let count = 0;
  for (const [index, effects] of answer.entries()) {
    const step = steps[index];
    if (effects.dropped !== 1 || step?.length !== 4) continue;
    effects.dropped = 0;
    effects.late.push([step[0], step[3], step[2]]);
    count++;
  }
  return count;
}

function stampTimerOutput(answer: Answer): number {
  const rows = answer.flatMap(({ rows }) => rows).filter((row) => String(row[2]).startsWith('processing@'));
  const unstamped = rows.filter((row) => row[5] === null);
  for (const row of unstamped) row[5] = Math.max(Number(row[4]) + 1, EARLIEST_DATE_MS);
  return unstamped.length;
}

interface Accepted {
  index: number;
  side: Side;
  key: string | null;
  ts: number;
  id: string;
  /** The time of its latest possible partner. */
  reach: number;
}

class IntervalDepartures {
  private readonly watermarks: number[];
  private readonly accepted: Accepted[];

  constructor(
    private readonly spec: SpecOf<'interval'>,
    private readonly steps: readonly Step[],
    private readonly answer: Answer,
  ) {
    this.watermarks = watermarksAfter(steps).map(({ left, right }) => Math.min(left, right));
    const reach = {
      left: spec.upper - (spec.upperExclusive ? 1 : 0),
      right: -spec.lower - (spec.lowerExclusive ? 1 : 0),
    };
    this.accepted = steps.flatMap((step, index) => {
      if (step.length !== 4 || answer[index]?.late.length !== 0) return [];
      const [side, key, ts, id] = step;
      return [{ index, side, key, ts, id, reach: ts + reach[side] }];
    });
  }

  addLostPairs(): number {
    let count = 0;
    for (const record of this.accepted.filter(({ ts, index }) => ts === this.watermarks[index])) {
      for (const partner of this.accepted) {
        if (partner.side === record.side || partner.key !== record.key) continue;
        if (record.ts > partner.reach || partner.ts > record.reach || !this.flinkDropped(partner, record.index))
          continue;
        const ids = record.side === 'left' ? [record.id, partner.id] : [partner.id, record.id];
        this.answer[record.index]?.rows.push([...ids, Math.max(record.ts, partner.ts)]);
        count++;
      }
    }
    return count;
  }

  addPaddedRows(): number {
    const matched = new Set(this.answer.flatMap(({ rows }) => rows).flatMap((row) => row.slice(0, 2)));
    const { kind } = this.spec;
    const padded = this.accepted.filter(({ side, id }) => (kind === side || kind === 'full') && !matched.has(id));
    for (const record of padded) {
      const { side, id, ts } = record;
      this.answer[this.dueStepOf(record)]?.rows.push(side === 'left' ? [id, null, ts] : [null, id, ts]);
    }
    return padded.length;
  }

  /** A row of SQL has no timestamp of its own, so each is given the later of its records' times. */
  stampRows(): void {
    for (const row of this.answer.flatMap(({ rows }) => rows)) {
      row[2] = Math.max(...this.recordsOf(row).map(({ ts }) => ts));
    }
  }

  /** Which rows are unmatched stays Flink's word. It gives them when it next cleans up their key's state. */
  movePaddedRows(): number {
    const placed = this.answer.flatMap(({ rows }, step) => rows.splice(0).map((row) => ({ row, step })));
    let count = 0;
    for (const { row, step } of placed) {
      const [record, partner] = this.recordsOf(row);
      const due = record === undefined || partner !== undefined ? step : this.dueStepOf(record);
      this.answer[due]?.rows.push(row);
      if (due !== step) count++;
    }
    return count;
  }

  private recordsOf(row: Row): Accepted[] {
    return this.accepted.filter(({ id }) => id === row[0] || id === row[1]);
  }

  private dueStepOf({ index, reach }: Accepted): number {
    return this.watermarks.findIndex((watermark, at) => at >= index && watermark > reach);
  }

  /** Flink drops a record when a new watermark reaches both its time and its reach. After a restart, any is new. */
  private flinkDropped(record: Accepted, beforeIndex: number): boolean {
    return this.watermarks.some((watermark, at) => {
      if (at <= record.index || at >= beforeIndex || watermark < Math.max(record.ts, record.reach)) return false;
      return watermark !== this.watermarks[at - 1] || this.steps[at]?.[0] === 'restart';
    });
  }
}
