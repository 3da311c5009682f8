import type { Operation } from '@sangam/api';
import type { LogId } from '@sangam/state';
import type { SignatureData } from '@sangam/storage';
import type { z } from 'zod';
import type { LogReader } from './log-readers.ts';
import type { Operator, OperatorSetup } from './operator.ts';
import type { Reach } from './reach.ts';

/** What an operator's saved state depends on. State fits an operator whose signature has equal data, or adjusts to it. */
export interface Signature {
  readonly data: SignatureData;
  /** The same in words, for people. The first release compares it, so those of its kinds never change. */
  readonly text: string;
  readonly adjustment?: Adjustment;
}

/** How an operator takes over state that was saved under other settings. It finds those in the note `SAVED_UNDER`. */
export interface Adjustment {
  /** The parts of the signature's data that may differ. */
  readonly settings: readonly string[];
  /** What the change means for the state, as a sentence. Null if the state cannot be kept after all. */
  effect(saved: SignatureData, watermark: number): string | null;
}

export interface Inputs {
  readonly inputs: readonly { readonly partitioning: 'forward' | 'hash' | 'broadcast' }[];
}

/**
 * All that the engine knows of one kind of operation. `Op` is what the API builds, with the user's functions, and
 * `Settings` what a job's graph holds of it: plain data, which a job manager stores and shows. No part has a default,
 * so that the compiler names one that is forgotten.
 */
export interface Kind<Op, Settings> {
  readonly schema: z.ZodType<Settings> & z.core.$ZodTypeDiscriminable;
  readonly describe: (operation: Op) => Settings;
  /** One line for `plan` and the dashboard. */
  readonly label: (settings: Settings) => string;
  /** Null for a kind that saves nothing. */
  readonly signature: ((settings: Settings, node: Inputs) => Signature) | null;
  /** Whether it is up to the user's function if a record gives any result. */
  readonly mayDrop: boolean;
}

/** What an operator that holds rows is waiting for. */
export interface Due {
  /** Completes "The next". */
  readonly what: string;
  /** The watermark that it needs. */
  readonly at: number;
  /** What that brings about: results, a call that may give some, or only less state. */
  readonly releases: 'results' | 'calls' | 'state';
  /** Set where only the left input's rows wait, and the right's are kept to be looked up. */
  readonly isLeftOnly?: boolean;
}

/** How an operator deals with keys and time. */
export interface Traits {
  /** When a join looks for a record's partners. Null for what is no join. */
  readonly matches: 'on-arrival' | 'on-watermark' | null;
  /** Whether a null key is taken, to match nothing, or fails the job. */
  readonly nullKeys: 'unmatched' | 'refused';
  /** Set if its second input is a table that is only looked up, and so has no say in time. */
  readonly looksUpTable?: true;
  /** For `why`: a sentence on how to do without the second input's time, where there is a way. */
  readonly withoutRightTime?: string;
  /** How much event time its state spans, from which watermark alignment takes its default. Null if it ignores time. */
  readonly spanMs: number | null;
  /** How far the watermark that it sends on lags behind its own, so that no result is late downstream. */
  readonly holdBackMs: number;
  /**
   * How much lower the watermarks that are generated for it must be, because it acts at a watermark on something that
   * the very next millisecond could still change.
   */
  readonly marginMs: number;
  /** Set if it goes by the clock and not by watermarks. `everyMs` is its pace, where it has one. */
  readonly byClock: { readonly everyMs: number | null } | null;
  /** Set if it waits for another system. Its operator then has a `backlog`, and event time only passes through it. */
  readonly callsOut?: true;
  /** Null where event time has no part in a match, or where a function of the user's decides. */
  readonly reach: Reach | null;
  /** For `why`: what this kind offers against a key that grows too large, beyond what helps every kind. */
  readonly largeKeyCure?: string;
  /** For `why`: an outer side whose records keep their time if they find no partner, and may get a later one if they do. */
  readonly shiftedSide?: 'left' | 'right' | undefined;
  /** For `why`: what is due first if it holds a row as old as `oldest`, and its watermark is just below `next`. */
  readonly due: (oldest: number, next: number) => Due | null;
}

/** For an operator that has no window or bounds, and sends its watermark on as it comes. */
export const PASSES_TIME_ON = { holdBackMs: 0, marginMs: 0, byClock: null, reach: null } satisfies Partial<Traits>;

/** The words in which the dashboard shows what an operator holds. */
export interface Contents {
  readonly title: 'Join' | 'Window' | 'Table' | 'Calls' | 'State';
  /** The names of its inputs, where it has two. Null for one whose event time is nothing to it. */
  readonly inputs: readonly [left: string | null, right: string | null];
  /** False where a row is matched anew at each change, so that matches for each record would say nothing. */
  readonly hasMatchRate: boolean;
  /** What `Held` counts on each side. Null where it counts nothing. */
  readonly held: readonly [left: string | null, right: string | null];
}

export interface LogDefinition {
  /** Raised whenever the log's entries change in layout or meaning. */
  readonly version: number;
  /** The oldest version whose entries are still read as they are. By default, none before `version`. */
  readonly readsFrom?: number;
  /**
   * For `inspect`. Null for a log that only repeats the entries of another, or that another's reader takes in. A function
   * for one whose layout depends on the signature that it was saved under.
   */
  readonly reader: LogReader | ((saved: SignatureData) => LogReader) | null;
}

/** A kind that heads a task and keeps records in state. */
export interface StatefulKind<Op extends Operation, Settings, Log extends string> extends Kind<Op, Settings> {
  readonly signature: (settings: Settings, node: Inputs) => Signature;
  readonly traits: (settings: Settings) => Traits;
  /** Only words, so it may be left out: `contentsOf` then speaks of a join or of state, and of rows. */
  readonly contents?: (settings: Settings) => Partial<Contents>;
  /** Every log that the operator may open, by its name in checkpoints. */
  readonly logs: Readonly<Record<Log, LogDefinition>>;
  readonly create: (setup: OperatorSetup<Op, NoInfer<Log>>) => Operator;
}

/** A stateful kind as the engine uses it, whatever its logs are called. */
export interface RunnableKind<Op extends Operation, Settings>
  extends Omit<StatefulKind<Op, Settings, string>, 'create'> {
  readonly create: (setup: Omit<OperatorSetup<Op, string>, 'log'>) => Operator;
}

/** An operator gets its logs only from the definition, so it cannot open one that has no version and no reader. */
export function defineStatefulKind<Op extends Operation, Settings, Log extends string>(
  kind: StatefulKind<Op, Settings, Log>,
): RunnableKind<Op, Settings> {
  const log = (name: Log): LogId => logIdOf(name, kind.logs[name]);
  return { ...kind, create: (setup) => kind.create({ ...setup, log }) };
}

export function logIdOf(name: string, { version, readsFrom }: LogDefinition): LogId {
  return { name, version, readsFrom };
}
