import parse from 'parse-prometheus-text-format';

export interface Scraped {
  readonly name: string;
  readonly type: string;
  readonly help: string;
  readonly metrics: readonly { readonly value: string; readonly labels?: Record<string, string> }[];
}

/** Reads /metrics with a parser that shares no code with the server. */
export async function scrape(url: string) {
  const families: Scraped[] = parse(await (await fetch(`${url}/metrics`)).text());
  const values = (name: string, wanted: Record<string, string> = {}): number[] =>
    (families.find((family) => family.name === name)?.metrics ?? [])
      .filter(({ labels }) => Object.entries(wanted).every(([label, value]) => labels?.[label] === value))
      .map(({ value }) => Number(value.replace('Inf', 'Infinity')));
  return { families, values };
}
