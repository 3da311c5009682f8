/** Replaces what stands between each `<!-- bench:NAME -->` and the next `<!-- /bench -->` with that section. */
export function fillPage(page: string, sections: Readonly<Record<string, string>>): string {
  return page.replace(
    /(<!-- bench:(\S+) -->).*?(<!-- \/bench -->)/gs,
    (_, open: string, name: string, close: string) => {
      const section = sections[name];
      if (section === undefined)
        throw new Error(`There is no section "${name}", only ${Object.keys(sections).join(', ')}.`);
      return `${open}\n${section || 'Not measured.'}\n${close}`;
    },
  );
}
