import { beforeEach, expect, it, vi } from 'vitest';
import { askSangam } from './ask-sangam.ts';
import { RECORDED_SCRIPTS, readRecording } from './recording.ts';
import { JOINS } from './script.ts';
import { withoutStaleRows } from './stale-rows.ts';

const recorded = readRecording();

beforeEach(() => {
  const warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
  return () => warn.mockRestore();
});

it.each(recorded)(
  'gives the recorded tables of Kafka Streams for seed $script.seed',
  async ({ script, kafkaStreams }) => {
    expect(await askSangam(script)).toEqual(kafkaStreams.map(withoutStaleRows));
  },
);

it('has recorded the scripts as they now stand, with rows of every join', () => {
  expect(recorded.map(({ script }) => script)).toEqual(RECORDED_SCRIPTS);
  for (const join of JOINS) {
    const rows = recorded.flatMap(({ kafkaStreams }) => Object.keys(kafkaStreams.at(-1)[join]));
    expect(rows.length, join).toBeGreaterThan(10);
  }
});

it("sets aside only the inner rows that Kafka Streams' own left join contradicts", () => {
  const left = { kept: 'a+x>', alone: 'b+none>', differs: 'c+y>' };
  const inner = { kept: 'a+x>', alone: 'b+x>', differs: 'c+x>', deleted: 'd+x>' };
  expect(withoutStaleRows({ inner, left })).toEqual({ inner: { kept: 'a+x>', differs: 'c+x>' }, left });
});
