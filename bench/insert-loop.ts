// What one would write without an engine: reads JSON lines, and inserts them a thousand to a statement.
import { createReadStream, readdirSync } from 'node:fs';
import { join } from 'node:path';
import mysql from 'mysql2/promise';
import pg from 'pg';

const BATCH_ROWS = 1000;
const COLUMNS = ['id', 'customer', 'totalCents', 'note', 'at'];

const [url = '', mode, input = ''] = process.argv.slice(2);

interface Inserter {
  insert(rows: unknown[][]): Promise<unknown>;
  end(): Promise<void>;
}

async function postgres(): Promise<Inserter> {
  const client = new pg.Client(url);
  await client.connect();
  const names = COLUMNS.map((name) => `"${name}"`);
  const updates = names.slice(1).map((name) => `${name} = EXCLUDED.${name}`);
  const clause = mode === 'upsert' ? `ON CONFLICT (id) DO UPDATE SET ${updates}` : '';
  const statementFor = (rows: number): string => {
    const tuples = Array.from(
      { length: rows },
      (_, row) => `(${names.map((_, at) => `$${row * names.length + at + 1}`)})`,
    );
    return `INSERT INTO orders (${names}) VALUES ${tuples} ${clause}`;
  };
  const full = statementFor(BATCH_ROWS);
  return {
    insert: (rows) => client.query(rows.length === BATCH_ROWS ? full : statementFor(rows.length), rows.flat()),
    end: () => client.end(),
  };
}

async function mySql(): Promise<Inserter> {
  const connection = await mysql.createConnection(url);
  const updates = COLUMNS.slice(1).map((name) => `${name} = VALUES(${name})`);
  const sql = `INSERT INTO orders (${COLUMNS}) VALUES ? ${mode === 'upsert' ? `ON DUPLICATE KEY UPDATE ${updates}` : ''}`;
  return { insert: (rows) => connection.query(sql, [rows]), end: () => connection.end() };
}

const database = await (url.startsWith('mysql') ? mySql() : postgres());
const rows: unknown[][] = [];
for (const file of readdirSync(input)) {
  let rest = '';
  for await (const text of createReadStream(join(input, file), 'utf8')) {
    const lines = `${rest}${text}`.split('\n');
    rest = lines.pop() ?? '';
    for (const line of lines) {
      const { id, customer, totalCents, note, at } = JSON.parse(line);
      if (rows.push([id, customer, totalCents, note, at]) === BATCH_ROWS) await database.insert(rows.splice(0));
    }
  }
}
if (rows.length > 0) await database.insert(rows);
await database.end();
