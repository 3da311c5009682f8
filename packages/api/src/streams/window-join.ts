import type { Duration } from '@sangam/base';
import { checkFunction } from '../checks.ts';
import type { WindowContext } from '../contexts.ts';
import type { Flow } from '../graph/flow.ts';
import type { JoinKind } from '../graph/nodes.ts';
import type { JoinableWith, JoinKey } from '../keys.ts';
import type { WindowAssigner } from '../windows.ts';
import {
  createJoinFunctions,
  type JoinFunctions,
  type LeftSide,
  type ResultKey,
  type RightSide,
} from './join-result.ts';
import { createWindowing, type Windowing } from './windowing.ts';

/** A window join or coGroup that still needs its keys. Its function will be given a `Left` and a `Right`. */
interface Where<L, R, Left, Right, Kind> {
  /** Gives a left record's key. */
  where<LeftKey extends JoinKey>(keyOfLeft: (record: L) => LeftKey): EqualTo<L, R, Left, Right, LeftKey, Kind>;
}

interface EqualTo<L, R, Left, Right, LeftKey, Kind> {
  /** Gives a right record's key. */
  equalTo<RightKey extends JoinableWith<LeftKey>>(
    keyOfRight: (record: R) => RightKey,
  ): { window(assigner: WindowAssigner<L | R>): WindowedJoin<L, R, Left, Right, ResultKey<LeftKey, RightKey, Kind>> };
}

export interface WindowedJoin<L, R, Left, Right, K> extends JoinFunctions<L, R, Left, Right, WindowContext<K>> {
  /** Keeps a window open this long after it fires. Each record that comes in that time makes it fire again. */
  allowedLateness(lateness: Duration): WindowedJoin<L, R, Left, Right, K>;
  /** Skips, with a warning, the window of a key that has grown past the limit of size, rather than failing the job. */
  skipOversizedKeys(): WindowedJoin<L, R, Left, Right, K>;
}

export type WindowJoin<L, R, Kind> = Where<L, R, LeftSide<L, Kind>, RightSide<R, Kind>, Kind>;

export type CoGroup<L, R> = Where<L, R, readonly L[], readonly R[], 'full'>;

function windowed<L, R, Left, Right, K>(windowing: Windowing): WindowedJoin<L, R, Left, Right, K> {
  return {
    ...createJoinFunctions(windowing.add),
    allowedLateness: (lateness) => windowed(windowing.withLateness(lateness)),
    skipOversizedKeys: () => windowed(windowing.skippingOversized()),
  };
}

export function createWindowJoin<L, R, Left, Right, Kind>(
  leftFlow: Flow,
  rightFlow: Flow,
  shape: JoinKind | 'coGroup',
): Where<L, R, Left, Right, Kind> {
  return {
    where(keyOfLeft) {
      const left = { flow: leftFlow, key: checkFunction(keyOfLeft, 'The function given to where()') };
      return {
        equalTo(keyOfRight) {
          const right = { flow: rightFlow, key: checkFunction(keyOfRight, 'The function given to equalTo()') };
          return { window: (assigner) => windowed(createWindowing([left, right], shape, assigner)) };
        },
      };
    },
  };
}
