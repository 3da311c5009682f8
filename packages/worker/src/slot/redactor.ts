import { type BuiltJob, isSecret } from '@sangam/api';

/** Credentials lie near the top of a connector's options, and a list of elements may be very long. */
const OPTION_DEPTH = 4;
const MOST_VALUES = 100;
/** Replacing anything shorter would garble ordinary words. */
const SHORTEST_SECRET = 4;

/** Keeps the values of a job's secrets out of what a slot reports, whichever library wrote it. */
export class Redactor {
  private readonly variables = new Map<string, string>();

  learn(job: BuiltJob, environment: NodeJS.ProcessEnv): void {
    const search = (value: unknown, depth: number): void => {
      if (isSecret(value)) {
        const revealed = environment[value.secretVariable] ?? '';
        if (revealed.length >= SHORTEST_SECRET) this.variables.set(revealed, value.secretVariable);
      } else if (depth > 0 && typeof value === 'object' && value !== null && !ArrayBuffer.isView(value)) {
        const values: unknown[] = Array.isArray(value) ? value : Object.values(value);
        for (const inner of values.slice(0, MOST_VALUES)) search(inner, depth - 1);
      }
    };
    for (const { operation } of job.nodes) if ('connector' in operation) search(operation.connector, OPTION_DEPTH);
  }

  redact(text: string): string {
    let redacted = text;
    for (const [value, variable] of this.variables) redacted = redacted.replaceAll(value, () => `<secret ${variable}>`);
    return redacted;
  }
}
