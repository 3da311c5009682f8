import type { SubtaskState } from '@sangam/storage';
import { z } from 'zod';
import { logsOf } from '../../commit/log-state.ts';
import { readStored } from '../../driver/stored-format.ts';
import { KAFKA_DIALECT } from './dialect.ts';

const VERSION = 1;
const fieldsSchema = z.record(z.string(), z.json());
const targetSchema = z.object({ version: z.literal(VERSION), topic: z.string() });

/** An at-least-once sink has no logs to name its topic, so its state names it beside them. */
export function withTarget({ data, files }: SubtaskState, topic: string): SubtaskState {
  return { data: { ...fieldsSchema.parse(data), target: { version: VERSION, topic } }, files };
}

/** Whether the sink that saved these states was writing to the topic. Release 0.1 did not say so for at-least-once. */
export function wasWritingTo(topic: string, states: readonly SubtaskState[], sinkName: string): boolean {
  const logged = logsOf(states, sinkName, KAFKA_DIALECT).map(({ family }) => family.target);
  const named = states.flatMap(({ data }) => {
    const { target } = fieldsSchema.parse(data);
    return target === undefined
      ? []
      : readStored(targetSchema, VERSION, target, `The state of the sink '${sinkName}'`).topic;
  });
  return (named.length > 0 ? named : logged).includes(topic);
}
