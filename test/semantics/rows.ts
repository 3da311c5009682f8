// How a call of a join's function is written down, by the job and by the model alike.
import { ModelOperator } from './model/index.ts';
import { type Call, type Event, keyText, type Outputs, type Side, type Spec } from './model/types.ts';
import { PADDING, type Player, playModel, type Step, type Trace } from './script.ts';

type Emit = (sink: string, value: unknown, timestamp: number) => void;

function idOf(event: Event): string {
  return 'padding' in event && event.padding !== PADDING ? `${event.id} with damaged padding` : event.id;
}

export function eventsOf({ left, right }: Call): Event[] {
  return [left, right].flatMap((side) => side ?? []);
}

/** A merged session promises no order, so its groups are sorted. */
export const keepsOrder = (spec: Spec): boolean => !('window' in spec && spec.window.type === 'session');

export function sidesOf({ left, right }: Call, inOrder: boolean): unknown[] {
  return [left, right].map((side) => {
    if (side === null || 'id' in side) return side && idOf(side);
    return inOrder ? side.map(idOf) : side.map(idOf).sort();
  });
}

export function rowOf(call: Call, key: unknown, inOrder: boolean): unknown[] {
  return [...sidesOf(call, inOrder), call.ts, keyText(key), ...call.context];
}

export function modelOutputs(emit: Emit, inOrder: boolean): Outputs {
  return {
    result: (call) => emit('rows', rowOf(call, eventsOf(call)[0]?.key, inOrder), call.ts),
    late: (side, event) => emit(`late-${side}`, event.id, event.ts),
  };
}

const BOTH: readonly Side[] = ['left', 'right'];

/** Feeds each source to the inputs that `inputsOf` names for it. */
export function playerOf(operator: ModelOperator, inputsOf: (source: string) => readonly Side[]): Player<Event> {
  return {
    push(source, event) {
      for (const side of inputsOf(source)) operator.record(side, event);
    },
    watermark(source, time) {
      for (const side of inputsOf(source)) operator.watermark(side, time);
    },
    end() {
      for (const side of BOTH) operator.watermark(side, Infinity);
    },
  };
}

/** What the model gives. The source `both` feeds both inputs, as in a self-join. */
export function expectedTrace(spec: Spec, steps: readonly Step<Event>[]): Trace {
  return playModel(steps, (emit) => {
    const operator = new ModelOperator(spec, modelOutputs(emit, keepsOrder(spec)));
    return playerOf(operator, (source) => BOTH.filter((side) => source === side || source === 'both'));
  });
}
