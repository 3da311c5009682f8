import { type ChildProcess, spawn } from 'node:child_process';
import type { Writable } from 'node:stream';
import type { Deployment } from '@sangam/protocol';
import type { DataFolders } from './data-folders.ts';
import { LineRelay } from './line-relay.ts';
import { passMessage } from './pass-message.ts';
import type { SlotSettings, ToProcess } from './process-messages.ts';
import { sizeSlot } from './slot-sizes.ts';
import { HEARTBEAT_INTERVAL_MS, type SlotListener, type SlotProcess } from './supervised-slot.ts';

const COLLECTOR_FLAGS = [
  // Large enough for a batch's decoded records to die in the young generation.
  '--max-semi-space-size=32',
  // V8 counts buffers against a limit that follows the heap's size. A slot has many buffers and a small heap, and
  // would otherwise collect all of it twenty times a second.
  '--initial-old-space-size=128',
  // Code is thrown away with the hidden classes that it was optimised for, and many have no instance between batches.
  '--retain-maps-for-n-gc=1000',
];
/** A process that the job started and detached may hold the slot's pipes open. */
const PIPES_CLOSE_MS = 2000;
const OUT_OF_MEMORY = 'JavaScript heap out of memory';

export interface ProcessOptions extends Omit<SlotSettings, 'folder'> {
  readonly slotEntry: string;
  readonly slotMemoryBytes: number;
  readonly folders: DataFolders;
  readonly output: Writable;
  readonly errorOutput: Writable;
}

/** Starts a slot in a process group of its own, where a terminal's Ctrl-C does not reach it. */
export function launchProcess(
  options: ProcessOptions,
  { assignment }: Deployment,
  listener: SlotListener,
): SlotProcess {
  const { folders, stateBinding, network } = options;
  const folder = folders.reserve();
  const { heapMiB } = sizeSlot(assignment.stateMemoryBytes, options.slotMemoryBytes);
  const flags = [...COLLECTOR_FLAGS, `--max-old-space-size=${heapMiB}`];
  // The arguments are for whoever lists processes.
  const child = spawn(process.execPath, [...flags, options.slotEntry, assignment.jobId, String(assignment.subtask)], {
    detached: true,
    env: { ...process.env, SANGAM_TOKEN: undefined, SANGAM_READ_TOKEN: undefined },
    stdio: ['ignore', 'pipe', 'pipe', 'ipc'],
  });
  const { stdout, stderr } = child;
  const relays =
    stdout && stderr ? [new LineRelay(stdout, options.output), new LineRelay(stderr, options.errorOutput)] : [];
  let errorTail = '';
  let isOutOfMemory = false;
  stderr?.on('data', (chunk: Buffer) => {
    errorTail = errorTail.slice(-OUT_OF_MEMORY.length) + chunk.toString('latin1');
    isOutOfMemory ||= errorTail.includes(OUT_OF_MEMORY);
  });
  child.on('message', (message) => passMessage(message, listener, relays[0]));

  let stopWaiting = (): void => {};
  const killed = new Promise<void>((resolve) => {
    stopWaiting = resolve;
  });
  void ended(child, relays).then(async (how) => {
    const isClean = child.exitCode === 0;
    const flushed = Promise.all(relays.map((relay) => relay.flush({ keepUnfinished: isClean })));
    // A slow reader of its output is not the slot's fault.
    const heartbeats = setInterval(() => listener.heartbeat(), HEARTBEAT_INTERVAL_MS);
    await Promise.all([Promise.race([flushed, killed]), folders.remove(folder)]);
    clearInterval(heartbeats);
    listener.exit({ how, isClean, exhaustedHeapMiB: isOutOfMemory && !isClean ? heapMiB : null });
  });

  // A message that cannot be sent is to a process that has died, and its exit tells of that.
  const send = (message: ToProcess): unknown => child.connected && child.send(message, () => {});
  send({ type: 'settings', settings: { folder, stateBinding, network } });
  return {
    send,
    kill() {
      child.kill('SIGKILL');
      stopWaiting();
    },
  };
}

/** Resolves, with the manner of its end, when a process is gone and its pipes have been read. */
function ended(child: ChildProcess, relays: readonly LineRelay[]): Promise<string> {
  return new Promise((resolve) => {
    child.on('error', (error) => child.pid === undefined && resolve(`could not be started: ${error.message}`));
    child.once('exit', (code, signal) => {
      killGroup(child);
      for (const relay of relays) relay.readToEnd();
      const timer = setTimeout(() => {
        // After pending reads, in case this process was the slow one.
        setImmediate(() => child.stdio.map((pipe) => pipe?.destroy()));
      }, PIPES_CLOSE_MS);
      child.once('close', () => {
        clearTimeout(timer);
        resolve(signal === null ? `exited with code ${code}` : `was killed by ${signal}`);
      });
    });
  });
}

/** Ends the processes that the job's code started. */
function killGroup({ pid }: ChildProcess): void {
  try {
    if (pid !== undefined) process.kill(-pid, 'SIGKILL');
  } catch {
    // There were none.
  }
}
