import { once } from 'node:events';
import { connect, type Socket } from 'node:net';
import type { SourceSystems } from '@sangam/api';
import { messageOf, SangamError } from '@sangam/base';
import { z } from 'zod';
import type { DriverContext, SourceBatch, SourceDriver } from '../driver/source-driver.ts';
import { readStored } from '../driver/stored-format.ts';
import { codeOf } from '../file/file-errors.ts';
import { waitingBatch } from '../formats/decoded-records.ts';
import { lineFramer } from '../text/line-framer.ts';
import { TextReader } from '../text/text-reader.ts';

const CONNECT_TIMEOUT_MS = 10_000;
const KEEP_ALIVE_MS = 15_000;

/** Nothing can be replayed, so the position only tells a wrong address from a server that is away for now. */
const positionSchema = z.object({ version: z.literal(1), hasConnected: z.boolean() });
const CONNECTED: z.infer<typeof positionSchema> = { version: 1, hasConnected: true };

export function socketSource(
  { host, port, label }: SourceSystems['socket'],
  { name, log }: DriverContext,
): SourceDriver {
  let openSocket: Socket | undefined;

  async function connectLines(hadConnected: boolean): Promise<TextReader> {
    const socket = connect({ host, port, keepAlive: true, keepAliveInitialDelay: KEEP_ALIVE_MS });
    openSocket = socket;
    // An error between two reads is thrown by the next one.
    socket.on('error', () => {});
    socket.setTimeout(CONNECT_TIMEOUT_MS, () => socket.destroy(new Error('no answer')));
    await once(socket, 'connect').catch((cause) => {
      throw new SangamError(
        hadConnected ? 'SANGAM_UNAVAILABLE' : 'SANGAM_CONNECTOR',
        `Source '${name}' cannot connect to ${label} (${codeOf(cause) || messageOf(cause)}). ` +
          `Start the server first, as with: nc -lk ${port}`,
        { cause },
      );
    });
    socket.setTimeout(0);
    if (hadConnected) log.warn({ source: name }, `Connected to ${label} again. Lines since the checkpoint are lost.`);
    return new TextReader({
      name: label,
      chunks: socket[Symbol.asyncIterator](),
      start: { offset: 0, line: 1 },
      framer: lineFramer,
      notUtf8: 'it is not valid UTF-8',
    });
  }

  async function read(reader: TextReader): Promise<SourceBatch | null> {
    const batch = await reader.next().catch((cause) => {
      const message = `Source '${name}' lost its connection to ${label} (${messageOf(cause)}).`;
      throw new SangamError('SANGAM_UNAVAILABLE', message, { cause });
    });
    if (batch === null) return null;
    return {
      ...waitingBatch(CONNECTED),
      count: batch.count,
      read: (index) => batch.text(index),
      raw: (index) => batch.raw(index),
      place: (index) => `${label}, line ${batch.startOf(index).line}`,
    };
  }

  return {
    discover: async (_, known) =>
      known.length > 0 ? [] : [{ id: label, position: { ...CONNECTED, hasConnected: false } }],
    open(split) {
      const { hasConnected } = readStored(positionSchema, 1, split.position, `The position of source '${name}'`);
      let reader: TextReader | undefined;
      return {
        async next() {
          if (reader !== undefined) return read(reader);
          reader = await connectLines(hasConnected);
          return waitingBatch(CONNECTED);
        },
      };
    },
    close: async () => void openSocket?.destroy(),
  };
}
