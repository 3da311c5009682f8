import avro, { type Schema, type Type } from 'avsc';

/** A long is a number or, beyond 2^53, a bigint. avsc's own refuses those. */
const LONG = avro.types.LongType.__with({
  toBuffer(value: number | bigint): Buffer {
    const bytes = Buffer.alloc(8);
    bytes.writeBigInt64LE(BigInt(value));
    return bytes;
  },
  fromBuffer: (bytes: Buffer) => bytes.readBigInt64LE(),
  fromJSON: (value: number) => value,
  toJSON: Number,
  isValid: (value: unknown) =>
    typeof value === 'bigint' ? BigInt.asIntN(64, value) === value : Number.isSafeInteger(value),
  compare: (a: bigint, b: bigint) => Number(a > b) - Number(a < b),
});

/** Read and written as text, such as `'12.50'`, since a number would lose digits. */
export class DecimalType extends avro.types.LogicalType {
  private readonly scale: number;

  constructor(schema: Schema, options?: object) {
    super(schema, options);
    this.scale = Number(Reflect.get(Object(schema), 'scale') ?? 0);
  }

  textOf(bytes: Uint8Array): string {
    const unscaled = BigInt.asIntN(8 * bytes.length, BigInt(`0x0${Buffer.from(bytes).toString('hex')}`));
    const digits = (unscaled < 0n ? -unscaled : unscaled).toString().padStart(this.scale + 1, '0');
    const point = digits.length - this.scale;
    return `${unscaled < 0n ? '-' : ''}${digits.slice(0, point)}${this.scale > 0 ? '.' : ''}${digits.slice(point)}`;
  }

  protected override _fromValue(bytes: Buffer): string {
    return this.textOf(bytes);
  }

  protected override _toValue(value: unknown): Buffer | undefined {
    const [, whole, fraction = ''] = /^(-?\d+)(?:\.(\d+?)0*)?$/.exec(String(value)) ?? [];
    if (whole === undefined || typeof value === 'object' || /[1-9]/.test(fraction.slice(this.scale))) return undefined;
    const unscaled = BigInt(whole + fraction.slice(0, this.scale).padEnd(this.scale, '0'));
    let size = 1;
    while (BigInt.asIntN(8 * size, unscaled) !== unscaled) size++;
    if (this.underlyingType instanceof avro.types.FixedType) size = Math.max(size, this.underlyingType.size);
    return Buffer.from(
      BigInt.asUintN(8 * size, unscaled)
        .toString(16)
        .padStart(2 * size, '0'),
      'hex',
    );
  }
}

/** Lets a Date be written. It is read as its milliseconds. */
class MillisecondsType extends avro.types.LogicalType {
  protected override _fromValue(value: unknown): unknown {
    return value;
  }

  protected override _toValue(value: unknown): unknown {
    return value instanceof Date ? value.getTime() : value;
  }
}

/** Parses schemas in order, so that later ones may use the names of earlier ones, and gives the last. */
export function parseAvroSchemas(texts: readonly string[]): Type {
  const registry: Record<string, Type> = { long: LONG };
  const typeHook = (schema: Schema): Type | undefined => {
    const { type, logicalType } = Object(schema);
    return type === 'long' && logicalType !== 'timestamp-millis' ? LONG : undefined;
  };
  const logicalTypes = { decimal: DecimalType, 'timestamp-millis': MillisecondsType };
  return texts
    .map((text) => avro.Type.forSchema(JSON.parse(text), { registry, typeHook, logicalTypes }))
    .reduce((_, type) => type);
}
