import { asOfModel } from './as-of.ts';
import { intervalModel } from './interval.ts';
import type { Event, Model, Outputs, Side, Spec } from './types.ts';
import { windowModel } from './windows.ts';

function modelOf(spec: Spec, out: Outputs): Model {
  if (spec.op === 'interval') return intervalModel(spec, out);
  return spec.op === 'asOf' ? asOfModel(spec, out) : windowModel(spec, out);
}

/** The model of an operator, behind the rule that its watermark is the lower of its inputs' and never falls. */
export class ModelOperator {
  readonly #model: Model;
  readonly #inputs: Record<Side, number>;
  #sentOn = -Infinity;

  constructor(spec: Spec, out: Outputs) {
    this.#model = modelOf(spec, out);
    this.#inputs = { left: -Infinity, right: spec.op === 'window' ? Infinity : -Infinity };
  }

  record(side: Side, event: Event): void {
    this.#model.record(side, event);
  }

  /** Gives the watermark that the operator sends on. */
  watermark(side: Side, time: number): number {
    const before = Math.min(this.#inputs.left, this.#inputs.right);
    this.#inputs[side] = Math.max(this.#inputs[side], time);
    const after = Math.min(this.#inputs.left, this.#inputs.right);
    if (after > before) this.#sentOn = this.#model.advance(after);
    return this.#sentOn;
  }
}
