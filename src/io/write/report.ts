/** A result as rows and columns, which every output format starts from. */

export interface Column {
  /** Where a value lies in a JSON row. Joined by dots, it is the CSV heading. */
  path: string[];
  /** The lines of the heading in a table. */
  heading: string[];
  values: Float64Array;
  /** Whether the values are counts. */
  whole?: boolean;
}

export interface Report {
  /** The name of the first column, which labels the rows. */
  key: string;
  labels: readonly (string | number)[];
  columns: Column[];
}
