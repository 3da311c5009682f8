import type { NamedState } from './named-state.ts';
import { type TimerList, timerCount } from './timer-list.ts';

/** All that a process function keeps for one key. */
export class KeyState {
  /** The first of a linked list: a function has only a few. */
  first: NamedState | undefined = undefined;
  event: TimerList | undefined = undefined;
  processing: TimerList | undefined = undefined;
  /** The names of the states that were cleared since it was tracked. Undefined if it is not. */
  cleared: Set<string> | undefined = undefined;

  get isEmpty(): boolean {
    for (let named = this.first; named !== undefined; named = named.next) if (!named.isEmpty) return false;
    return timerCount(this.event) === 0 && timerCount(this.processing) === 0;
  }

  find(name: string): NamedState | undefined {
    let named = this.first;
    while (named !== undefined && named.name !== name) named = named.next;
    return named;
  }

  add<State extends NamedState>(named: State): State {
    named.next = this.first;
    this.first = named;
    return named;
  }

  remove(name: string): void {
    const named = this.find(name);
    if (named === undefined) return;
    this.cleared?.add(name);
    if (this.first === named) this.first = named.next;
    for (let before = this.first; before !== undefined; before = before.next) {
      if (before.next === named) before.next = named.next;
    }
  }

  /** To be called after it was changed, when no iterator over it is in use any more. */
  settle(): void {
    for (let named = this.first; named !== undefined; named = named.next) {
      if (named.isEmpty) this.remove(named.name);
      else named.settle?.();
    }
  }
}
