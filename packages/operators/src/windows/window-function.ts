import type { WindowOperation } from '@sangam/api';
import { Applier } from '../applier.ts';
import { KeyedResultContext } from '../contexts.ts';
import type { OperatorSetup } from '../operator.ts';

export interface Window {
  readonly start: number;
  readonly end: number;
}

class WindowContext extends KeyedResultContext {
  window: Window = { start: 0, end: 0 };
  isRefire = false;
}

const MISSING: readonly unknown[] = [null];

/** The user's function of a window: called once for a key's records, or once for each pair of them. */
export class WindowFunction {
  /** Whether a key with no record on that side gives no result. */
  readonly needsLeft: boolean;
  readonly needsRight: boolean;
  private readonly applier: Applier;
  private readonly ctx: WindowContext;
  private lefts: readonly unknown[] = MISSING;
  private rights: readonly unknown[] = MISSING;
  private leftIndex = 0;
  private rightIndex = 0;

  constructor(
    private readonly setup: OperatorSetup<WindowOperation>,
    readKey: () => unknown,
  ) {
    const { id, operation } = setup.node;
    this.needsLeft = operation.shape === 'inner' || operation.shape === 'left';
    this.needsRight = operation.shape === 'inner' || operation.shape === 'right';
    this.applier = new Applier(id, operation.apply, setup.out);
    this.ctx = new WindowContext(setup.out, readKey);
  }

  hasResults(leftCount: number, rightCount: number): boolean {
    return (leftCount > 0 || !this.needsLeft) && (rightCount > 0 || !this.needsRight);
  }

  /** For records that pass `hasResults`. Returns a promise only if it has to wait for room. */
  fire(window: Window, isRefire: boolean, lefts: unknown[], rights: unknown[]): Promise<void> | undefined {
    const { node, out, evidence } = this.setup;
    const { shape } = node.operation;
    const { ctx } = this;
    ctx.window = window;
    ctx.isRefire = isRefire;
    ctx.timestamp = node.hasEventTime ? window.end - 1 : Number.NaN;
    if (shape === 'single' || shape === 'coGroup') {
      if (lefts.length > 0 && rights.length > 0) evidence.matches++;
      if (shape === 'single') this.applier.toOne(lefts, ctx);
      else this.applier.toBoth(lefts, rights, ctx);
      return out.mustPause() ? out.pause() : undefined;
    }
    evidence.matches += lefts.length * rights.length;
    this.lefts = lefts.length > 0 ? lefts : MISSING;
    this.rights = rights.length > 0 ? rights : MISSING;
    this.leftIndex = 0;
    this.rightIndex = 0;
    return this.emitPairs() ? undefined : this.finishPairs();
  }

  /** Goes on from where it stopped. Returns false when it has to pause. */
  private emitPairs(): boolean {
    const { lefts, rights } = this;
    for (; this.leftIndex < lefts.length; this.leftIndex++, this.rightIndex = 0) {
      const left = lefts[this.leftIndex];
      while (this.rightIndex < rights.length) {
        this.applier.toBoth(left, rights[this.rightIndex++], this.ctx);
        if (this.setup.out.mustPause()) return false;
      }
    }
    return true;
  }

  private async finishPairs(): Promise<void> {
    do await this.setup.out.pause();
    while (!this.emitPairs());
  }
}
