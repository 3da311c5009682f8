import type { PlainField, PlainType } from '@sangam/api';
import { literalOf } from '@sangam/records';
import type { JsonCursor } from './json-cursor.ts';
import { differences } from './json-scalars.ts';

// Compiles a schema to functions that parse and check a record in one pass, one function for each object and array in
// it. They give what the schema would make of the parsed text. At the least doubt they give undefined, and the parser
// and the schema then have the last word, so no error message is made here.

/** Up to this many optional fields, V8's caches hold all the forms that an object goes through as they are added. */
const FEW_OPTIONAL_FIELDS = 4;

export type RecordReader = (reader: JsonCursor, start: number, end: number) => unknown;

const code = (character: string): number => character.charCodeAt(0);
/** Leaves `at` on the next byte that is not white space, which must be within the record. */
const SKIP_SPACE = 'if (at < end && bytes[at] <= 32) at = reader.afterSpace(at, end); if (at >= end) return undefined;';

const TESTS = {
  string: (value: string) => `typeof ${value} === 'string'`,
  number: (value: string) => `Number.isFinite(${value})`,
  boolean: (value: string) => `typeof ${value} === 'boolean'`,
  scalar: (value: string) => `${value} !== undefined`,
};

export function compileSchema(type: PlainType): RecordReader {
  const compiler = new Compiler();
  const body = `let value; ${SKIP_SPACE} ${compiler.read(type, 'value')}
    return at === end || reader.afterSpace(at, end) === end ? value : undefined;`;
  const root = compiler.define(body);
  return new Function('given', `${compiler.definitions.join('\n')} return ${root};`)(compiler.given);
}

class Compiler {
  readonly definitions: string[] = [];
  /** The functions that the compiled code calls. */
  readonly given: unknown[] = [];

  /** Statements that read a value at `at` into a variable, and move `at` past it. */
  read(type: PlainType, into: string): string {
    let statements: string;
    if (type.kind === 'object' || type.kind === 'array') {
      const name = this.define(type.kind === 'object' ? this.object(type.fields, type.isStrict) : this.array(type));
      statements = `${into} = ${name}(reader, at, end); if (${into} === undefined) return undefined;`;
    } else {
      const accepts = type.accepts === undefined ? '' : ` && ${this.give(type.accepts)}(${into})`;
      statements = `${into} = reader.${type.kind === 'string' ? 'text' : 'number'}(at, end);
        if (!(${TESTS[type.kind](into)}${accepts})) return undefined;`;
    }
    if (!type.isNullable) return `${statements} at = reader.at;`;
    return `if (at + 4 > end${differences('null')}) { ${statements} at = reader.at; } else { ${into} = null; at += 4; }`;
  }

  define(body: string): string {
    const name = `read${this.definitions.length}`;
    this.definitions.push(`const ${name} = (reader, at, end) => { const { bytes, view } = reader; ${body} };`);
    return name;
  }

  private give(value: unknown): string {
    const index = this.given.push(value) - 1;
    this.definitions.push(`const given${index} = given[${index}];`);
    return `given${index}`;
  }

  private array({ item, least, most }: PlainType & { kind: 'array' }): string {
    return `const items = []; let item;
      ${container('[', ']', `${this.read(item, 'item')} items.push(item); ${separator(']')}`)}
      return items.length >= ${least} && items.length <= ${most} ? items : undefined;`;
  }

  /** Fields that come in the schema's order take one round of the loop, whichever of them are absent. */
  private object(fields: readonly PlainField[], isStrict: boolean): string {
    const members = fields.map(({ name, type }, index) => {
      const label = `${JSON.stringify(name)}:`;
      const length = Buffer.byteLength(label);
      return `if (!(at + ${length} > end${differences(label)})) {
        at += ${length}; ${SKIP_SPACE} ${this.read(type, `v${index}`)} ${separator('}')} }`;
    });
    const skip = `at = reader.afterMember(at, end); if (at === -1) return undefined; ${separator('}')}`;
    const round = `const from = at; ${members.join('\n')} if (at === from) { ${isStrict ? 'return undefined;' : skip} }`;
    const required = fields.map(({ isOptional }, index) => (isOptional ? '' : ` || v${index} === undefined`));
    return `${fields.map((_, index) => `let v${index};`).join(' ')} ${container('{', '}', round)}
      if (false${required.join('')}) return undefined; ${this.build(fields)}`;
  }

  /** Statements that return the object, with its fields in the schema's order and without the absent ones. */
  private build(fields: readonly PlainField[]): string {
    const optional = fields.flatMap(({ isOptional }, index) => (isOptional ? index : []));
    const [firstOptional = fields.length] = optional;
    const leading = fields.slice(0, firstOptional).map(({ name }) => name);
    const setter = optional.length > FEW_OPTIONAL_FIELDS && this.give(setField);
    const added = fields.map(({ name }, index) => {
      const [key, value] = [JSON.stringify(name), `v${index}`];
      const store = setter ? `${setter}(object, ${key}, ${value})` : `object[${key}] = ${value}`;
      return `if (${value} !== undefined) ${store};`;
    });
    const literal = literalOf(leading, (index) => `v${index}`);
    return `const object = ${literal}; ${added.slice(firstOptional).join(' ')} return object;`;
  }
}

/** Runs `round` until it leaves the loop at the closing bracket. */
function container(opening: string, closing: string, round: string): string {
  return `if (bytes[at++] !== ${code(opening)}) return undefined; ${SKIP_SPACE}
    if (bytes[at] !== ${code(closing)}) for (;;) { ${round} } reader.at = at + 1;`;
}

function separator(closing: string): string {
  return `${SKIP_SPACE} if (bytes[at] === ${code(closing)}) break; if (bytes[at++] !== ${code(',')}) return undefined; ${SKIP_SPACE}`;
}

/** A store by a computed name follows V8's tree of forms itself, and so needs no room in those caches. */
function setField(object: Record<string, unknown>, name: string, value: unknown): void {
  object[name] = value;
}
