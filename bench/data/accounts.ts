import { z } from 'zod';
import { draw, scatter, text, timeOf } from './random.ts';
import { NOTE_START } from './rows.ts';
import type { Scenario } from './scenario.ts';

export const Account = z.object({ id: z.string(), note: z.string(), at: z.number() });
export const Login = z.object({ id: z.number(), account: z.string(), at: z.number() });

export function knownLogin({ id }: z.infer<typeof Login>, account: z.infer<typeof Account> | null): object {
  return { id, account: account?.id ?? null, note: account?.note.slice(-NOTE_START) ?? null };
}

/** A table of accounts, and as many logins at random, of which one in eleven is of an account that it lacks. */
export function tableScenario(rows: number, noteBytes: number): Scenario {
  const idOf = (index: number): string => `account-${scatter(index).toString(16)}`;
  const account = (index: number) => ({ id: idOf(index), note: text(index, noteBytes), at: timeOf(index, 10_000) });
  const accountOf = (login: number): number => draw(login, 1, Math.ceil(rows * 1.1));
  const login = (index: number) => ({ id: index, account: idOf(accountOf(index)), at: timeOf(index, 10_000) });
  return {
    job: 'table-join',
    params: {},
    dataset: {
      name: `accounts-${rows}-${noteBytes}`,
      left: { count: rows, record: login },
      right: { count: rows, record: account },
    },
    *expectedRows() {
      for (let index = 0; index < rows; index++) {
        yield knownLogin(login(index), accountOf(index) < rows ? account(accountOf(index)) : null);
      }
    },
  };
}
