/** Names are as the catalogue spells them: nothing is folded to lower case. */
export interface TableName {
  /** Undefined leaves it to the connection. In MySQL it is a database. */
  readonly schema: string | undefined;
  readonly name: string;
}

const PART = '"(?:[^"\\0]|"")+"|`(?:[^`\\0]|``)+`|[^."`\\0][^.\\0]*';
const QUALIFIED_NAME = new RegExp(`^(?:(${PART})\\.)?(${PART})$`);

function unquote(part: string): string {
  const mark = part.charAt(0);
  return mark === '"' || mark === '`' ? part.slice(1, -1).replaceAll(mark + mark, mark) : part;
}

/** Reads `table` or `schema.table`. A part with a dot in it stands in double quotes or backticks. */
export function parseTableName(text: string): TableName | undefined {
  const [, schema, name] = QUALIFIED_NAME.exec(text) ?? [];
  return name === undefined ? undefined : { schema: schema && unquote(schema), name: unquote(name) };
}

/** The one spelling of a name, for messages and stored state. It is not SQL. */
export function formatTableName({ schema, name }: TableName): string {
  const format = (part: string): string => (/^["`]|\./.test(part) ? `"${part.replaceAll('"', '""')}"` : part);
  return schema === undefined ? format(name) : `${format(schema)}.${format(name)}`;
}
