import { safeText } from '@sangam/base';
import type { ComponentChildren } from 'preact';

type Children = { children: ComponentChildren };

interface SectionProps extends Children {
  title: string;
  /** Makes the title a link. */
  href?: string;
  aside?: string;
  action?: ComponentChildren;
}

export function Section({ title, href, aside, action, children }: SectionProps) {
  return (
    <section aria-label={title}>
      <header>
        <h2>{href ? <a href={href}>{title}</a> : title}</h2>
        {aside && <span class="muted">{aside}</span>}
        {action}
      </header>
      {children}
    </section>
  );
}

export function Empty({ children }: Children) {
  return <p class="card empty">{children}</p>;
}

export function Badge({ kind, children }: Children & { kind: string }) {
  return <span class={`badge ${kind}`}>{children}</span>;
}

export interface Stat {
  label: string;
  value: string;
  detail?: string | undefined;
  isBad?: boolean;
}

export function Stats({ stats }: { stats: readonly Stat[] }) {
  return (
    <dl class="stats">
      {stats.map(({ label, value, detail, isBad }) => (
        <div class="card" key={label}>
          <dt>{label}</dt>
          <dd class={isBad ? 'bad' : ''}>
            {value} {detail && <small>{detail}</small>}
          </dd>
        </div>
      ))}
    </dl>
  );
}

/** Figures on one line. */
export function Facts({ facts }: { facts: readonly Stat[] }) {
  return (
    <dl class="facts">
      {facts.map(({ label, value, isBad }) => (
        <div key={label}>
          <dt>{label}</dt>
          <dd class={isBad ? 'bad' : ''}>{value}</dd>
        </div>
      ))}
    </dl>
  );
}

/** Names with values of any length. Null is a value that is hidden. */
export function Pairs({ pairs }: { pairs: readonly { name: string; value: string | null }[] }) {
  return (
    <dl class="card lines pairs">
      {pairs.map(({ name, value }) => (
        <div key={name}>
          <dt class="muted">{safeText(name)}</dt>
          <dd>{value === null ? <Badge kind="plain">hidden</Badge> : <code>{safeText(value)}</code>}</dd>
        </div>
      ))}
    </dl>
  );
}

export interface Column<Row> {
  title: string;
  isNumber?: boolean;
  cell(row: Row): ComponentChildren;
}

interface TableProps<Row> {
  rows: readonly Row[];
  keyOf(row: Row): string | number;
  columns: readonly Column<Row>[];
  empty: ComponentChildren;
}

export function Table<Row>({ rows, keyOf, columns, empty }: TableProps<Row>) {
  if (rows.length === 0) return <Empty>{empty}</Empty>;
  const classOf = ({ isNumber }: Column<Row>): string => (isNumber ? 'number' : '');
  return (
    <div class="card scroll">
      <table>
        <thead>
          <tr>
            {columns.map((column) => (
              <th key={column.title} scope="col" class={classOf(column)}>
                {column.title}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {rows.map((row) => (
            <tr key={keyOf(row)}>
              {columns.map((column) => (
                <td key={column.title} class={classOf(column)}>
                  {column.cell(row)}
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}
