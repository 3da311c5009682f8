// Adds each user's name and age, from a MySQL or MariaDB table, to their events from Kafka.
// The table is users (id, name, age). Its URL is read from the variable USERS_DATABASE_URL.
import { broadcastState, defineJob, fromKafka, fromMySql, secret } from 'sangam';
import { z } from 'zod';

const UserEvent = z.object({ userId: z.string(), action: z.string() });
const User = z.object({ id: z.string(), name: z.string(), age: z.number() });

type Enriched = z.infer<typeof UserEvent> & { name: string | null; age: number | null };

const users = broadcastState<string, z.infer<typeof User>>('users');

export default defineJob('enrichment', (job) => {
  const { brokers = 'localhost:9092', every = '1m' } = job.params;
  const events = job.source('events', fromKafka({ brokers, topic: 'user-events', schema: UserEvent }));
  const table = job.source(
    'users',
    fromMySql({ url: secret('USERS_DATABASE_URL'), query: 'SELECT id, name, age FROM users', every, schema: User }),
  );

  events
    // Without loadFirst, the first events could come before the first poll and find no user.
    .connect(table.broadcast({ loadFirst: true }))
    .process<Enriched>({
      record(event, ctx) {
        const user = ctx.state(users).get(event.userId);
        ctx.emit({ ...event, name: user?.name ?? null, age: user?.age ?? null });
      },
      // Each poll brings the whole table, so clearing first forgets deleted users.
      broadcast(rows, ctx) {
        const known = ctx.state(users);
        known.clear();
        for (const user of rows) known.set(user.id, user);
      },
    })
    .name('add-user')
    .print('enriched');

  events.badRecords().print('bad');
});
