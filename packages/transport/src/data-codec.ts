import type { DataMessage, Mark } from '@sangam/protocol';
import { sangam } from './generated/messages.js';
import { asBuffer } from './methods.ts';

const { Kind } = sangam.v1.Mark;

const WIRE_KINDS = {
  watermark: Kind.WATERMARK,
  idle: Kind.IDLE,
  following: Kind.FOLLOWING,
  reached: Kind.REACHED,
  barrier: Kind.BARRIER,
  loaded: Kind.LOADED,
  end: Kind.END,
} satisfies Record<Mark['kind'], sangam.v1.Mark.Kind>;

const KINDS: Record<sangam.v1.Mark.Kind, Mark['kind'] | undefined> = {
  [Kind.WATERMARK]: 'watermark',
  [Kind.IDLE]: 'idle',
  [Kind.FOLLOWING]: 'following',
  [Kind.REACHED]: 'reached',
  [Kind.BARRIER]: 'barrier',
  [Kind.LOADED]: 'loaded',
  [Kind.END]: 'end',
};

export function encodeData(message: DataMessage): sangam.v1.DataMessage.$Properties {
  switch (message.type) {
    case 'frame': {
      const marks = message.marks.map(({ offset, kind, value }) => ({ offset, kind: WIRE_KINDS[kind], value }));
      return { frame: { edge: message.edge, records: message.records, marks, shapes: [...message.shapes] } };
    }
    case 'credit':
      return { credit: { edge: message.edge, frames: message.frames } };
    case 'pace':
      return { pace: { nodes: [...message.nodes], watermarks: [...message.watermarks] } };
  }
}

/** A frame's records stay in the buffer that they arrived in. */
export function decodeData({ frame, credit, pace }: sangam.v1.DataMessage): DataMessage {
  if (credit) return { type: 'credit', edge: credit.edge, frames: credit.frames };
  if (pace) return { type: 'pace', nodes: pace.nodes, watermarks: pace.watermarks };
  if (!frame) throw new Error('it is empty');
  const records = frame.records.length === 0 ? Buffer.alloc(0) : asBuffer(frame.records);
  const marks = frame.marks.map(({ offset, kind: wireKind, value }) => {
    const kind = KINDS[wireKind];
    if (kind === undefined || offset > records.length) throw new Error('it has a mark that makes no sense');
    return { offset, kind, value };
  });
  return { type: 'frame', edge: frame.edge, records, marks, shapes: frame.shapes };
}
