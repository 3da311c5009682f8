import { type BuiltJob, isSecret } from '@sangam/api';

/** Credentials lie near the top of a connector's options, and a list of elements may be very long. */
const OPTION_DEPTH = 4;
const MOST_VALUES = 100;
/** Replacing anything shorter would garble ordinary words. */
const SHORTEST_SECRET = 4;

/** Keeps the values of a job's secrets out of what a slot reports, whichever library wrote it. */
export class Redactor {
  private readonly variables = new Map<string, string>();

  addSecretsOf(job: BuiltJob, environment: NodeJS.ProcessEnv): void {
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
    // The longest first: a password may begin with the user's name, and replacing that would leave the rest to be read.
    const longestFirst = [...this.variables].sort(([a], [b]) => b.length - a.length);
    return replaceEach(text, longestFirst);
  }
}

/** What has been put in is not searched again. */
function replaceEach(text: string, [first, ...rest]: readonly [value: string, variable: string][]): string {
  if (first === undefined) return text;
  const [value, variable] = first;
  const parts = text.split(value).map((part) => replaceEach(part, rest));
  return parts.join(`<secret ${variable}>`);
}
