import { describe, expect, it } from 'vitest';
import { z } from 'zod';
import { decode, encode } from '../../../test-support/message-formats.ts';

describe('plain formats', () => {
  it('keeps integers beyond 2^53 in JSON, and reads dates by the schema', async () => {
    const json = '{"id":9007199254740993}';
    expect(await encode({}, await decode({}, `\ufeff${json}`))).toBe(json);
    const schema = z.object({ at: z.date() });
    expect(await decode({ schema }, '{"at":"2021-03-26 12:09:00"}')).toEqual({ at: new Date('2021-03-26T12:09Z') });
  });

  it("leaves what a union's own transform throws to the schema, where it makes a bad record", async () => {
    const dated = z.object({ at: z.date() }).transform((row) => row.missing.id);
    const schema = z.union([dated, z.object({ id: z.string() })]);
    expect(await decode({ schema }, '{"at":5}')).toEqual({ at: new Date(5) });
  });

  it('reads text only if it is UTF-8, and bytes as they are', async () => {
    expect(await decode({ format: 'text' }, 'é\ufffd')).toBe('é\ufffd');
    await expect(decode({ format: 'text' }, [0xe9])).rejects.toThrow('not valid UTF-8');
    expect(await decode({ format: 'bytes' }, [0xe9])).toStrictEqual(new Uint8Array([0xe9]));
    expect(await encode({ format: 'text' }, null)).toBeNull();
    await expect(encode({ format: 'text' }, {})).rejects.toThrow(/takes strings.*an object/);
  });

  it("reads CSV by the schema's fields, and guards formulas when it writes", async () => {
    const schema = z.object({ name: z.string(), total: z.number() });
    expect(await decode({ format: 'csv', schema }, '"a,b",1.5\n')).toEqual({ name: 'a,b', total: 1.5 });
    const csv = { format: 'csv', columns: ['name', 'total'] };
    expect(await encode(csv, { name: '=1+1', total: -2 })).toBe("'=1+1,-2");
    expect(await encode({ ...csv, escapeFormulas: false }, { name: '=1+1', total: -2 })).toBe('=1+1,-2');
  });

  it("takes a user's codec, which must be synchronous", async () => {
    const format = { decode: (bytes) => bytes.readUInt8(), encode: (n) => Uint8Array.of(n) };
    expect(await decode({ format }, await encode({ format }, 7))).toBe(7);
    await expect(decode({ format: { decode: async () => 1 } }, '')).rejects.toThrow('synchronous');
    await expect(encode({ format: { encode: async () => '' } }, 1)).rejects.toThrow('a promise');
  });
});
