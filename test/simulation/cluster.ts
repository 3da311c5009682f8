import type { BuiltJob } from '@sangam/api';
import type { Link } from '@sangam/base';
import { every, SangamError } from '@sangam/base';
import type { Connectors } from '@sangam/connectors';
import { type JobManager, type JobManagerOptions, Leadership, startJobManager } from '@sangam/jobmanager';
import type {
  DataEndpoint,
  DataMessage,
  Deployment,
  FromSlot,
  FromWorker,
  LinkToJobManager,
  ToSlot,
  ToWorker,
} from '@sangam/protocol';
import { readBundle, type Storage } from '@sangam/storage';
import { MemoryStore } from '../../packages/state/test-support/memory-store.ts';
import { MemoryStorage } from '../../packages/storage/test-support/memory-storage.ts';
import { SlotSession } from '../../packages/worker/src/slot/slot-session.ts';
import {
  HEARTBEAT_INTERVAL_MS,
  type SlotListener,
  type SlotProcess,
} from '../../packages/worker/src/supervised-slot.ts';
import { Worker } from '../../packages/worker/src/worker.ts';
import { simulatedLink } from './network.ts';
import { SimulatedStorage } from './storage.ts';
import { SimulatedProcess, type World } from './world.ts';

const SLOT_TIMEOUT_MS = 10_000;
const SHUTDOWN_GRACE_MS = 10_000;

/** What slots run. A job's bundle is only a name here. */
export interface Programs {
  load(bundle: string): BuiltJob;
  connectors(process: SimulatedProcess): Connectors;
}

export interface ManagerProcess {
  readonly process: SimulatedProcess;
  readonly manager: JobManager;
}

export interface StandbyProcess {
  readonly process: SimulatedProcess;
  readonly leadership: Leadership;
}

interface Port {
  readonly process: SimulatedProcess;
  readonly secret: string;
  /** By the subtask that dialled. */
  readonly accepted: Map<number, Link<DataMessage>>;
}

/** The production job manager, worker and slot, with only their processes, links and storage simulated. */
export class SimulatedCluster {
  readonly storage = new MemoryStorage();
  /** Oldest first, the dead and the fenced included. */
  readonly managers: ManagerProcess[] = [];
  /** The processes that were started with --standby, whether they lead or not. */
  readonly standbys: StandbyProcess[] = [];
  readonly workers: { readonly process: SimulatedProcess; readonly worker: Worker }[] = [];
  readonly slots: SimulatedProcess[] = [];
  private readonly ports: Port[] = [];
  private started = 0;

  constructor(
    readonly world: World,
    private readonly programs: Programs,
  ) {}

  liveManagers(): ManagerProcess[] {
    for (const { process, leadership } of this.standbys) {
      const manager = leadership.leader();
      if (manager === undefined || this.managers.some((known) => known.manager === manager)) continue;
      this.managers.push({ process, manager });
      this.world.strikes(1, 'standby takeover', process.name);
    }
    return this.managers.filter(({ process, manager }) => process.isAlive && manager.isReady());
  }

  /** Undefined if it crashes or fails before it is up. */
  startManager(): Promise<ManagerProcess | undefined> {
    const process = new SimulatedProcess(this.world, `jobmanager-${++this.started}`);
    return new Promise((resolve, reject) => {
      process.onDeath(() => resolve(undefined));
      startJobManager(this.managerOptions(process)).then(
        (manager) => {
          this.managers.push({ process, manager });
          resolve({ process, manager });
        },
        (error) => (['SANGAM_UNAVAILABLE', 'SANGAM_FENCED'].includes(error.code) ? process.kill() : reject(error)),
      );
    });
  }

  startStandby(): StandbyProcess {
    const process = new SimulatedProcess(this.world, `jobmanager-${++this.started}`);
    const leadership = new Leadership(this.managerOptions(process), process.name);
    leadership.standBy().catch((error) => this.world.violate(`A standby gave up: ${error.stack}`));
    this.standbys.push({ process, leadership });
    return { process, leadership };
  }

  /** As SIGTERM does. */
  shutDown({ process, leadership }: StandbyProcess): void {
    process.deliver(() => void leadership.close(SHUTDOWN_GRACE_MS).then(() => process.kill()));
  }

  /** It goes to `preferred` for as long as that is up. */
  startWorker(slots: number, preferred?: ManagerProcess, slotMemoryBytes = 2 ** 32): void {
    const process = new SimulatedProcess(this.world, `worker-${++this.started}`);
    const { clock, log, name } = process;
    const worker = new Worker({
      ...{ id: name, host: name, slots, clock, log, slotTimeoutMs: SLOT_TIMEOUT_MS },
      ...{ version: 'simulated', memory: { totalBytes: Infinity, slotBytes: slotMemoryBytes } },
      connect: () => this.connect(process, preferred),
      launch: (deployment, listener) => this.launch(process, deployment, listener),
      dispose: () => process.kill(),
    });
    this.workers.push({ process, worker });
  }

  private managerOptions(process: SimulatedProcess): JobManagerOptions {
    const { clock, log } = process;
    const storage = new SimulatedStorage(this.storage.within('cluster'), process);
    return {
      storage,
      openStorage: this.opener(process),
      clock,
      log,
      randomHex: (bytes) => this.world.random.hex(bytes),
    };
  }

  private opener(process: SimulatedProcess): (location: string) => Promise<Storage> {
    return async (location) =>
      new SimulatedStorage(this.storage.within(location.slice(this.storage.location.length + 1)), process);
  }

  /** A worker may reach any job manager that still takes workers, also one that does not know yet that it is fenced. */
  private async connect(worker: SimulatedProcess, preferred?: ManagerProcess): Promise<LinkToJobManager> {
    await worker.sleep(this.world.random.int(1, 20));
    const live = this.liveManagers();
    const target = live.find(({ process }) => process === preferred?.process) ?? this.world.random.pick(live);
    if (target === undefined) throw new SangamError('SANGAM_UNAVAILABLE', 'No job manager is up.');
    const [ours, theirs] = simulatedLink<FromWorker, ToWorker>(worker, target.process, 'control');
    target.process.deliver(() => target.manager.acceptWorker(theirs));
    return ours;
  }

  private launch(worker: SimulatedProcess, deployment: Deployment, listener: SlotListener): SlotProcess {
    const { world } = this;
    const { attempt, subtask } = deployment.assignment;
    const process = new SimulatedProcess(world, `slot-${attempt.epoch}.${attempt.number}.${subtask}`);
    this.slots.push(process);
    const [parent, child] = simulatedLink<ToSlot, FromSlot | 'heartbeat'>(worker, process, 'pipe');
    let isClean = false;
    parent.listen(
      (message) => (message === 'heartbeat' ? listener.heartbeat() : listener.message(message)),
      () => listener.exit({ how: 'was killed', isClean, exhaustedHeapMiB: null }),
    );
    // An orphan takes a while to notice, and works on until then.
    worker.onDeath(() => process.after(world.random.int(0, 500), () => process.kill()));
    every(process.clock, HEARTBEAT_INTERVAL_MS, () => child.send('heartbeat'));
    let session: SlotSession | undefined;
    const begin = (): SlotSession =>
      new SlotSession(deployment, {
        ...{ clock: process.clock, log: process.log, connectors: this.programs.connectors(process) },
        openStorage: this.opener(process),
        loadJob: async (storage) => this.programs.load(await readBundle(storage, deployment.code)),
        listen: async () => this.listen(process, deployment),
        openStore: async () => new MemoryStore(),
        explain: async (failure) => failure,
        send: (message) => child.send(message),
        exit() {
          isClean = true;
          process.kill();
        },
      });
    child.listen(
      (message) => {
        session ??= begin();
        session.handle(message);
      },
      () => {},
    );
    return { send: (message) => parent.send(message), kill: () => worker.isAlive && process.kill() };
  }

  /** The slot with the higher subtask makes each link. */
  private listen(process: SimulatedProcess, { secret, assignment }: Deployment): DataEndpoint {
    const own: Port = { process, secret, accepted: new Map() };
    const linkTo = async (peer: Port | undefined, subtask: number): Promise<Link<DataMessage>> => {
      for (let waitedMs = 0; waitedMs < SLOT_TIMEOUT_MS; waitedMs += 10) {
        await process.sleep(10);
        if (peer?.secret !== secret || !peer.process.isAlive) break;
        const accepted = own.accepted.get(subtask);
        if (accepted !== undefined) return accepted;
        if (subtask > assignment.subtask) continue;
        const [ours, theirs] = simulatedLink<DataMessage>(process, peer.process, 'data');
        peer.accepted.set(assignment.subtask, theirs);
        return ours;
      }
      throw new SangamError('SANGAM_UNAVAILABLE', `Cannot reach subtask ${subtask}.`);
    };
    return {
      address: { host: process.name, port: this.ports.push(own) - 1, tls: false },
      connect: (addresses) =>
        Promise.all(
          addresses.map((address, subtask) =>
            address === null || subtask === assignment.subtask ? undefined : linkTo(this.ports[address.port], subtask),
          ),
        ),
      close() {},
    };
  }
}
