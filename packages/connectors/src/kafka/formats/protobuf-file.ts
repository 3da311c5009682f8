import type { LocalProtobufFormat } from '@sangam/api';
import protobuf, { type NamespaceBase, type Root, type Type } from 'protobufjs';
import type { SchemaTexts } from './schema-registry.ts';

/** Of descriptor.proto, only what a file extends to declare options of its own. */
const OPTION_MESSAGES = ['File', 'Message', 'Field', 'Oneof', 'Enum', 'EnumValue', 'Service', 'Method'].map(
  (what) => `message ${what}Options {}`,
);

/** Registries have these built in, so a schema imports them without a reference. protobufjs knows the well-known ones. */
const BUILT_IN = new Map([
  ['google/protobuf/descriptor.proto', `package google.protobuf; ${OPTION_MESSAGES.join(' ')}`],
  [
    'confluent/type/decimal.proto',
    'package confluent.type; message Decimal { bytes value = 1; uint32 precision = 2; int32 scale = 3; }',
  ],
  ['google/type/date.proto', 'package google.type; message Date { int32 year = 1; int32 month = 2; int32 day = 3; }'],
  ['google/type/latlng.proto', 'package google.type; message LatLng { double latitude = 1; double longitude = 2; }'],
  [
    'google/type/money.proto',
    'package google.type; message Money { string currency_code = 1; int64 units = 2; int32 nanos = 3; }',
  ],
  [
    'google/type/timeofday.proto',
    'package google.type; message TimeOfDay { int32 hours = 1; int32 minutes = 2; int32 seconds = 3; int32 nanos = 4; }',
  ],
]);

/** One .proto file, in which Confluent's framing names a message by its place. */
export class ProtoFile {
  private constructor(
    private readonly root: Root,
    /** The outermost messages, in their order. */
    readonly messages: readonly Type[],
    private readonly missingImports: readonly string[],
  ) {}

  static parse({ text, imports }: SchemaTexts): ProtoFile {
    const own = protobuf.parse(text);
    const { root } = own;
    // Before the imports, which may add to the same package.
    const messages = messagesIn(own.package === undefined ? root : root.define(own.package));
    const given = new Map(imports.map((imported) => [imported.name, imported.text]));
    const wanted = new Set([...(own.imports ?? []), ...given.keys()]);
    const missing: string[] = [];
    for (const file of wanted) {
      const wellKnown = protobuf.common.get(file)?.nested;
      const source = given.get(file) ?? BUILT_IN.get(file)?.replace(/^/, 'syntax = "proto3"; ');
      if (wellKnown !== undefined) root.addJSON(wellKnown);
      else if (source === undefined) missing.push(file);
      else for (const next of protobuf.parse(source, root).imports ?? []) wanted.add(next);
    }
    return new ProtoFile(root, messages, missing);
  }

  static of({ proto, messages = [] }: LocalProtobufFormat): ProtoFile {
    if (typeof proto === 'string') return ProtoFile.parse({ text: proto, imports: [] });
    const root = protobuf.Root.fromJSON(proto);
    return new ProtoFile(
      root,
      messages.map((name) => root.lookupType(name)),
      [],
    );
  }

  /** Finds every type that a field names. An import that is missing matters only then: many bring just options. */
  resolved(): this {
    try {
      this.root.resolveAll();
      return this;
    } catch (cause) {
      if (this.missingImports.length === 0) throw cause;
      const cure = 'Name it in references, with a registry, or load both with protobufjs and pass the type';
      throw new Error(`it imports ${this.missingImports.join(', ')}. ${cure}`, { cause });
    }
  }

  /** By its full name, or by its name within the package. Without a name, the file's first. */
  type(name: string | undefined): Type {
    const type = name === undefined ? this.messages[0] : this.find(name);
    if (type === undefined) throw new Error(`it has no message ${name ?? 'at all'}`);
    return type;
  }

  find(name: string): Type | undefined {
    const all = (types: readonly Type[]): Type[] => [...types, ...types.flatMap((type) => all(messagesIn(type)))];
    const suffix = `.${name.replace(/^\./, '')}`;
    const own = all(this.messages).filter(({ fullName }) => fullName.endsWith(suffix));
    const found = own.find(({ fullName }) => fullName === suffix) ?? own[0] ?? this.root.lookup(name, [protobuf.Type]);
    return found instanceof protobuf.Type ? found : undefined;
  }

  at(indexes: readonly number[]): Type | undefined {
    let type: Type | undefined;
    for (const index of indexes) {
      type = (type === undefined ? this.messages : messagesIn(type))[index];
      if (type === undefined) break;
    }
    return type;
  }

  indexesOf(type: Type): number[] {
    const { parent } = type;
    if (parent instanceof protobuf.Type) return [...this.indexesOf(parent), messagesIn(parent).indexOf(type)];
    if (!this.messages.includes(type)) throw new Error(`${nameOf(type)} is not its own message, but an imported one`);
    return [this.messages.indexOf(type)];
  }
}

export function nameOf(type: Type): string {
  return type.fullName.slice(1);
}

function messagesIn(namespace: NamespaceBase): Type[] {
  return namespace.nestedArray.filter((nested) => nested instanceof protobuf.Type);
}
