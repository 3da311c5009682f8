import { testJob } from 'sangam/testing';
import { hasLateStreams, jobFor } from './jobs.ts';
import { type Answer, answerSchema, type Script, type Side, type Step, sidesOf, timeCell } from './script.ts';

/** For a script that sets its watermarks itself. */
export async function askSangam({ spec, steps, parallelism = [1] }: Script): Promise<Answer> {
  const test = await testJob(jobFor(spec), { parallelism: parallelism[0] });
  let restarts = 0;
  const given = { left: -Infinity, right: -Infinity };

  /** What is sent again after a restart is for Flink alone: Sangam has to have restored it. */
  async function raise(side: Side, watermark: number): Promise<void> {
    if (watermark <= given[side]) return;
    given[side] = watermark;
    await test.watermark(side, watermark);
  }

  async function take(step: Step | ['end']): Promise<void> {
    if (step[0] === 'watermark') for (const side of sidesOf(step[1])) await raise(side, step[2]);
    else if (step[0] === 'clock') await test.advanceProcessingTime(step[1]);
    else if (step[0] === 'restart') await test.restart({ parallelism: parallelism[++restarts % parallelism.length] });
    else if (step[0] === 'end') await test.end();
    else await test.push(step[0], { key: step[1], ts: step[2], id: step[3] });
  }

  const taken = new Map<string, number>();
  function newRows(sink: string): unknown[] {
    const all = test.output(sink);
    const fresh = all.slice(taken.get(sink) ?? 0);
    taken.set(sink, all.length);
    return fresh.map(({ value, timestamp }) => [value, timeCell(timestamp)].flat());
  }

  const answer = [];
  try {
    for (const step of [...steps, ['end'] satisfies ['end']]) {
      await take(step);
      const late = hasLateStreams(spec) ? [...newRows('late-left'), ...newRows('late-right')] : [];
      answer.push({ rows: newRows('rows'), late });
    }
  } catch (error) {
    answer.push({ rows: [], late: [], failure: String(error) });
  } finally {
    await test.close();
  }
  return answerSchema.parse(answer);
}
