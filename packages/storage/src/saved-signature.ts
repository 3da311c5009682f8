import { SangamError } from '@sangam/base';
import type { OperatorState, SignatureData } from './checkpoint.ts';

type Reading = readonly [RegExp, (parts: Partial<Record<string, string>>) => SignatureData];

const text = (part: string | undefined): string | null => part ?? null;
const number = (part: string | undefined): number | null => (part === undefined ? null : Number(part));
const WINDOW = '(?<inputs>one|two)-input (?<time>event|processing)-time';

/** Every sentence that the first release wrote. No other is ever parsed, so a new kind adds nothing here. */
const SENTENCES: readonly Reading[] = [
  [/^(?<system>.+) source$/, ({ system }) => ({ kind: 'source', system: text(system) })],
  [/^(?<system>.+) sink$/, ({ system }) => ({ kind: 'sink', system: text(system) })],
  [
    /^(?<join>inner|left|right|full) interval join from (?<lower>-?\d+) ms to (?<upper>-?\d+) ms$/,
    ({ join, lower, upper }) => ({
      kind: 'interval-join',
      join: text(join),
      lowerMs: number(lower),
      upperMs: number(upper),
    }),
  ],
  [/^as-of join(?: within (?<within>\d+) ms)?$/, ({ within }) => ({ kind: 'as-of-join', withinMs: number(within) })],
  [/^keyed process function$/, () => ({ kind: 'keyed-process' })],
  [
    /^(?<keyed>keyed )?broadcast process function$/,
    ({ keyed }) => ({ kind: 'broadcast-process', isKeyed: keyed !== undefined }),
  ],
  [
    new RegExp(
      String.raw`^${WINDOW} windows of (?<size>\d+) ms every (?<slide>\d+) ms, offset (?<offset>-?\d+) ms, lateness (?<lateness>\d+) ms$`,
    ),
    (parts) => ({
      ...window('fixed', parts),
      sizeMs: number(parts.size),
      slideMs: number(parts.slide),
      offsetMs: number(parts.offset),
    }),
  ],
  [
    new RegExp(
      String.raw`^${WINDOW} sessions with a gap (?:function|of (?<gap>\d+) ms), lateness (?<lateness>\d+) ms$`,
    ),
    (parts) => ({ ...window('session', parts), gapMs: number(parts.gap) }),
  ],
];

function window(type: string, { inputs, time, lateness }: Partial<Record<string, string>>): SignatureData {
  return { kind: 'window', type, inputs: text(inputs), time: text(time), latenessMs: number(lateness) };
}

/** The signature that an operator's state was saved under, also where a manifest has it only in words. */
export function savedSignatureOf({ id, signature, signatureData }: Omit<OperatorState, 'subtasks'>): SignatureData {
  if (signatureData !== undefined) return signatureData;
  for (const [sentence, read] of SENTENCES) {
    const match = sentence.exec(signature);
    if (match !== null) return read(match.groups ?? {});
  }
  throw new SangamError(
    'SANGAM_DAMAGED_STATE',
    `The state of "${id}" has the signature "${signature}", which no Sangam writes.`,
  );
}
