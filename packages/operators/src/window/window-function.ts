import type { WindowOperation } from '@sangam/api';
import { Applier } from '../core/applier.ts';
import { KeyedResultContext } from '../core/contexts.ts';
import type { OperatorSetup } from '../core/operator.ts';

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

  /** For records that pass `hasResults`. */
  fire(window: Window, isRefire: boolean, lefts: unknown[], rights: unknown[]): void {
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
      return;
    }
    evidence.matches += lefts.length * rights.length;
    this.lefts = lefts.length > 0 ? lefts : MISSING;
    this.rights = rights.length > 0 ? rights : MISSING;
    this.leftIndex = 0;
    this.rightIndex = 0;
    out.repeat(this.emitPair);
  }

  /** Tells whether there is another. */
  private readonly emitPair = (): boolean => {
    const { lefts, rights } = this;
    this.applier.toPair(lefts[this.leftIndex], rights[this.rightIndex], this.ctx);
    if (++this.rightIndex < rights.length) return true;
    this.rightIndex = 0;
    return ++this.leftIndex < lefts.length;
  };
}
