// Keyed state that never ends. Ids take `cells` cells in turn, each of which holds the last id that it saw. A cell is a
// key's value or, with `inOneMap`, an entry in the map of the only key. The job fails if a cell holds anything else.
import { defineJob, mapState, valueState } from 'sangam';
import { marksSink, pacedSource } from './endless.ts';
import { numberParam } from './endpoints.ts';

type Cell = { id: number; note: string };

const value = valueState<Cell>('value');
const entries = mapState<number, Cell>('entries');

export default defineJob('endless-cells', (job) => {
  const cells = numberParam(job, 'cells');
  const note = 'n'.repeat(numberParam(job, 'noteBytes'));
  const inOneMap = job.params.inOneMap !== undefined;

  job
    .source(
      'ids',
      pacedSource(job, (id) => [id]),
    )
    .keyBy((id) => (inOneMap ? 0 : id % cells))
    .process<number>((id, ctx) => {
      const earlier = inOneMap ? ctx.state(entries).get(id % cells) : ctx.state(value).get();
      if (earlier?.id !== (id < cells ? undefined : id - cells)) throw new Error(`${id} found ${earlier?.id}.`);
      if (inOneMap) ctx.state(entries).set(id % cells, { id, note });
      else ctx.state(value).set({ id, note });
      ctx.emit(id);
    })
    .sink('marks', marksSink(job));
});
