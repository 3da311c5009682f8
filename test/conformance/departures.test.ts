import { fromKafka } from 'sangam';
import { describe, expect, it } from 'vitest';
import { LiveJob, Partition, sink } from '../runtime/live-job.ts';
import { askSangam } from './ask-sangam.ts';
import { DEPARTURE_SCRIPTS, type DepartureName } from './departure-scripts.ts';
import { joinOf } from './jobs.ts';
import { readRecording } from './recording.ts';
import type { Answer } from './script.ts';

const recorded = readRecording('departures');

/** One line for each thing that happened, after the number of its step. */
function story(answer: Answer, stepCount: number) {
  return answer.flatMap(({ rows, late, dropped, failure }, step) =>
    [
      ...rows.map((row) => JSON.stringify(row)).sort(),
      ...late.map((record) => `late ${JSON.stringify(record)}`),
      ...(dropped > 0 ? ['dropped'] : []),
      ...(failure === undefined ? [] : [failure]),
    ].map((line) => `${step === stepCount ? 'end' : step}: ${line}`),
  );
}

async function answers(name: DepartureName) {
  const { script, flink } = recorded.find((exchange) => exchange.script.name === name);
  return { flink: story(flink, script.steps.length), sangam: story(await askSangam(script), script.steps.length) };
}

/** For a script without watermarks, which `testJob` does not generate. Sangam's rows have no timestamps here. */
async function answersWithOwnWatermarks(name: DepartureName) {
  const { script, flink } = recorded.find((exchange) => exchange.script.name === name);
  const sources = { left: [new Partition()], right: [new Partition()] };
  const live = new LiveJob((job) => {
    const [left, right] = ['left', 'right'].map((side) =>
      job.source(side, fromKafka({ brokers: '127.0.0.1:1', topic: side }), {
        timestamp: (event) => event.ts,
        outOfOrderness: script.outOfOrderness,
      }),
    );
    const joined = joinOf(script.spec, left, right);
    joined.sink('rows', sink());
    joined
      .lateLeft()
      .map(({ id }) => `late ${id}`)
      .sink('late', sink());
  }, sources);
  await live.start(1);
  for (const [side, key, ts, id] of script.steps) {
    if (side === 'clock') live.clock.advance(key);
    else sources[side][0].append({ key, ts, id });
    await live.settle();
  }
  for (const [partition] of Object.values(sources)) partition.end();
  await live.settle();
  return { flink: story(flink, script.steps.length), sangam: live.rows.map((row) => JSON.stringify(row)).sort() };
}

describe('where Sangam departs from Flink', () => {
  it('the recording holds the present scripts', () => {
    expect(recorded.map(({ script }) => script)).toEqual(DEPARTURE_SCRIPTS);
  });

  it('a window join offers its late records', async () => {
    expect(await answers('a late record')).toEqual({ flink: ['1: dropped'], sangam: ['1: late ["left","l",3]'] });
  });

  it('a record at the watermark still meets its partner', async () => {
    expect(await answers('a record at the watermark')).toEqual({ flink: [], sangam: ['2: ["l","r",5]'] });
  });

  it("an interval join's result is not late in the next window", async () => {
    expect(await answers('a window after an interval join')).toEqual({
      flink: ['2: dropped'],
      sangam: ['end: ["count",1,9]'],
    });
  });

  it('an interval join can be outer', async () => {
    expect(await answers('an outer interval join')).toEqual({ flink: [], sangam: ['1: ["l",null,10]'] });
  });

  it('a closed window does not fire again after a restore', async () => {
    expect(await answers('a restore')).toEqual({
      flink: ['1: ["l1",null,9]', 'end: ["l2",null,9]'],
      sangam: ['1: ["l1",null,9]', '3: late ["left","l2",3]'],
    });
  });

  it('a broadcast input does not hold the watermark back', async () => {
    expect(await answers('a broadcast input without watermarks')).toEqual({
      flink: ['end: ["a",1]'],
      sangam: ['1: ["a",1]'],
    });
  });

  it('an open processing-time window fires at the end of input', async () => {
    expect(await answers('an open processing-time window')).toEqual({ flink: [], sangam: ['end: ["l","r",null]'] });
  });

  it("a processing-time window's results have no event time", async () => {
    expect(await answers('a processing-time window that fires')).toEqual({
      flink: ['2: ["l","r",9]'],
      sangam: ['2: ["l","r",null]'],
    });
  });

  it("a processing timer's output is stamped just after the watermark", async () => {
    const { flink, sangam } = await answers('a processing timer');
    expect(flink[1]).toBe('2: ["a",2,"processing@5",["l"],7,null]');
    expect(sangam).toEqual(flink.with(1, '2: ["a",2,"processing@5",["l"],7,8]'));
  });

  it('a session with a dynamic gap loses no records', async () => {
    const { flink, sangam } = await answers('a record whose window is exactly a merged session');
    expect(flink).toEqual(['end: [[],["r"],16]']);
    expect(sangam).toEqual(['end: [["l1","l2"],["r"],16]']);
  });

  it('a null key matches nothing and fails nothing', async () => {
    expect(await answers('a null key')).toEqual({
      flink: ['0: Exception occurred while setting the current key context.'],
      sangam: ['end: ["l",null,9]', 'end: [null,"r",9]'],
    });
  });

  it('a processing-time window fires at its end, not at its last millisecond', async () => {
    expect(await answers('the last millisecond of a processing-time window')).toEqual({
      flink: ['2: ["l","r",9]'],
      sangam: ['3: ["l","r",null]'],
    });
  });

  it('an offset may be longer than the window', async () => {
    expect(await answers('an offset as long as the window')).toEqual({
      flink: ['0: TumblingEventTimeWindows parameters must satisfy abs(offset) < size'],
      sangam: ['end: ["l",null,12]'],
    });
  });

  it('a straggler is late at once, and not only after the next periodic watermark', async () => {
    expect(await answersWithOwnWatermarks('a straggler in a backfill')).toEqual({
      flink: ['3: ["l2",null,9]', '4: dropped', 'end: ["l1",null,29]', 'end: [null,"r",29]'],
      sangam: ['"late l2"', '"late l3"', '["l1",null]', '[null,"r"]'],
    });
  });

  it('a record at the end of a session joins it, whenever the watermark is sent', async () => {
    expect(await answersWithOwnWatermarks('a record at the end of a session')).toEqual({
      flink: ['3: [["l1"],[],9]', 'end: [["l2"],["r"],19]', 'end: [["l3"],[],19]'],
      sangam: ['[["l1","l3"],[]]', '[["l2"],["r"]]'],
    });
  });
});

describe('where Sangam departs from Flink SQL', () => {
  it('a late row is set aside, not given as unmatched or joined with what is left', async () => {
    expect(await answers('a late row of an outer side')).toEqual({
      flink: ['1: ["l",null,null]'],
      sangam: ['1: late ["left","l",10]'],
    });
    expect(await answers('a late row whose partner is still held')).toEqual({
      flink: ['2: ["l","r",null]'],
      sangam: ['2: late ["right","r",19]', 'end: ["l",null,18]'],
    });
    expect(await answers('a late left row of an as-of join')).toEqual({
      flink: ['end: ["l",null,10]'],
      sangam: ['3: late ["left","l",10]'],
    });
  });

  it('an unmatched row comes when the watermark passes its own bound', async () => {
    expect(await answers('an unmatched row')).toEqual({
      flink: ['3: ["l1",null,null]', '3: ["l2",null,null]'],
      sangam: ['2: ["l2",null,10]', '3: ["l1",null,12]'],
    });
  });

  it('records from before 1970 are joined', async () => {
    expect(await answers('an interval before 1970')).toEqual({
      flink: ['0: ["l",null,null]'],
      sangam: ['1: ["l","r",-8]'],
    });
  });
});
