import { Writable } from 'node:stream';
import type { DataMessage } from '@sangam/protocol';

/** A bundle is closed once it has this much, so that its size never depends on how much was waiting. */
const BUNDLE_BYTES = 1024 * 1024;

export interface BundleSink {
  write(bundle: DataMessage[], done?: () => void): void;
  end(): void;
}

class Outbox extends Writable {
  send(message: DataMessage): void {
    if (this.writableCorked === 0) {
      this.cork();
      queueMicrotask(() => this.uncork());
    }
    this.write(message);
  }
}

/**
 * Sends the messages of one turn of work together, or with all the others that wait behind a write. gRPC starts a write only in the turn of the
 * event loop after the last has ended, and a busy slot has few turns: one by one, credits would queue behind frames
 * until the peer ran dry. The channels' credits bound what waits here.
 */
export function outboxOf(sink: BundleSink): Outbox {
  return new Outbox({
    objectMode: true,
    writev(waiting: { chunk: DataMessage }[], done) {
      let bundle: DataMessage[] = [];
      let bytes = 0;
      for (const { chunk: message } of waiting) {
        if (bytes >= BUNDLE_BYTES) {
          sink.write(bundle);
          bundle = [];
          bytes = 0;
        }
        bundle.push(message);
        if (message.type === 'frame') bytes += message.records.length;
      }
      // A failed write breaks the link through the call's own events.
      sink.write(bundle, () => done());
    },
    final(done) {
      sink.end();
      done();
    },
  });
}
