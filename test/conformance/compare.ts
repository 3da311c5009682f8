import type { Answer, Row, Script } from './script.ts';

/**
 * Describes the first step at which two answers differ. Within a step rows are a multiset, since neither engine orders
 * them across keys, and so are the records of a coGroup over sessions, whose order after a merge neither defines.
 */
export function firstDifference(script: Script, expected: Answer, actual: Answer): string | undefined {
  const { spec } = script;
  const groupsMerge = spec.op === 'coGroup' && 'gap' in spec.window;
  const text = (row: Row): string =>
    JSON.stringify(row.map((cell) => (groupsMerge && Array.isArray(cell) ? cell.toSorted() : cell)));

  function describe(effects: Answer[number] | undefined): string {
    if (effects === undefined) return 'nothing';
    if (effects.failure !== undefined) return `a failure: ${effects.failure}`;
    const [rows, late] = [effects.rows, effects.late].map((list) => list.map(text).sort().join(' '));
    return `rows (${rows}), late (${late}), dropped ${effects.dropped}`;
  }

  for (let index = 0; index <= script.steps.length; index++) {
    const [wanted, got] = [describe(expected[index]), describe(actual[index])];
    if (wanted === got && actual[index]?.failure === undefined && actual[index] !== undefined) continue;
    return [
      `"${script.name}" differs at step ${index}, ${JSON.stringify(script.steps[index] ?? 'the end of input')}`,
      `  by Flink:  ${wanted}`,
      `  Sangam:    ${got}`,
      `  script:    ${JSON.stringify({ ...script, steps: script.steps.slice(0, index + 1) })}`,
    ].join('\n');
  }
  return undefined;
}
