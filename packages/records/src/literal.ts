/** Source text for an object literal. Names are quoted as JSON, so they cannot become code. */
export function literalOf(names: readonly string[], sourceOf: (index: number) => string): string {
  // In a literal, only a computed `__proto__` is a property.
  const properties = names.map(
    (name, index) => `${name === '__proto__' ? '["__proto__"]' : JSON.stringify(name)}: ${sourceOf(index)}`,
  );
  return `({ ${properties.join(', ')} })`;
}
