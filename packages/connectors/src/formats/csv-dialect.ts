/** How the text of a CSV file is cut into rows and cells. */
export interface CsvDialect {
  /** One such as `', '` says that the spaces around cells are padding. */
  readonly delimiter: string;
  /** Null if no character encloses cells. */
  readonly quote: string | null;
  /** Starts the lines that are skipped. */
  readonly comment?: string | undefined;
}
