import type { ComponentChildren, JSX } from 'preact';

export function ColumnHeadings({ headings }: { headings: readonly ComponentChildren[] }): JSX.Element {
  return (
    <thead>
      <tr>
        {headings.map((heading, column) => (
          <th key={column} scope="col">
            {heading}
          </th>
        ))}
      </tr>
    </thead>
  );
}
