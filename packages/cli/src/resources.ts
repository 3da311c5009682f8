interface Resource {
  close(): unknown;
}

export type Own = <T extends Resource>(resource: T) => T;

/** However the work ends, all that it passed to `own` is closed, the last first. The first error is the one thrown. */
export async function withResources(work: (own: Own) => Promise<void>): Promise<void> {
  const resources: Resource[] = [];
  const errors: unknown[] = [];
  const attempt = async (step: () => unknown): Promise<void> => {
    try {
      await step();
    } catch (error) {
      errors.push(error);
    }
  };
  await attempt(() =>
    work((resource) => {
      resources.unshift(resource);
      return resource;
    }),
  );
  for (const resource of resources) await attempt(() => resource.close());
  if (errors.length > 0) throw errors[0];
}
