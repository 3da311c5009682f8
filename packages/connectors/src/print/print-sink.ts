import type { SinkSystems } from '@sangam/api';
import { messageOf, SangamError } from '@sangam/base';
import type { SinkDriver } from '../driver/sink-driver.ts';
import { WriteQueue } from '../driver/write-queue.ts';
import { stringifyJson } from '../formats/json-stringify.ts';

/** A pipe takes this many bytes in one piece, so lines of several processes that share it do not mix. */
const ATOMIC_PIPE_BYTES = 4096;
const BATCH_CHARACTERS = 32 * 1024;
const QUEUE_CHARACTERS = 1024 * 1024;

function writeOut(text: string): Promise<void> {
  return new Promise((resolve, reject) => {
    process.stdout.write(text, (error) => {
      if (!error) return resolve();
      reject(new SangamError('SANGAM_CONNECTOR', `print() cannot write to standard output: ${messageOf(error)}`));
    });
  });
}

async function writeLines(lines: readonly string[]): Promise<void> {
  let piece = '';
  let pieceBytes = 0;
  for (const line of lines) {
    const bytes = Buffer.byteLength(line);
    if (pieceBytes > 0 && pieceBytes + bytes > ATOMIC_PIPE_BYTES) {
      await writeOut(piece);
      piece = '';
      pieceBytes = 0;
    }
    piece += line;
    pieceBytes += bytes;
  }
  await writeOut(piece);
}

/** A failed write reaches its callback. Without a listener it would also end the process. */
function ignoreError(): void {}

export function printSinkDriver({ prefix }: SinkSystems['print']): SinkDriver {
  let openQueue: WriteQueue | undefined;
  return {
    recover: async () => [],
    async open({ fail }) {
      if (!process.stdout.listeners('error').includes(ignoreError)) process.stdout.on('error', ignoreError);
      const queue = new WriteQueue(QUEUE_CHARACTERS, fail);
      openQueue = queue;
      let lines: string[] = [];
      let characters = 0;
      const flush = (): void => {
        if (lines.length === 0) return;
        const batch = lines;
        queue.add(characters, () => writeLines(batch));
        lines = [];
        characters = 0;
      };
      return {
        write(value) {
          const line = `${prefix}${typeof value === 'string' ? value : stringifyJson(value)}\n`;
          lines.push(line);
          characters += line.length;
          if (characters >= BATCH_CHARACTERS) flush();
          return queue.hasRoom;
        },
        ready: () => queue.ready(),
        flush,
        async snapshot() {
          flush();
          await queue.add(0, () => {});
          return { data: null, files: [] };
        },
        commit: async () => {},
      };
    },
    close: async () => openQueue?.close(),
  };
}
