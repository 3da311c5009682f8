import { describe, expect, it } from 'vitest';
import { askSangam } from './ask-sangam.ts';
import { DEPARTURE_SCRIPTS, type DepartureName } from './departure-scripts.ts';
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
});
