import type { Preview } from '@ddpstar/formats/preview-rows';
import type { JSX } from 'preact';

export function PreviewTable({ rows, hasMore }: Preview): JSX.Element {
  const width = Math.max(...rows.map(({ length }) => length));
  return (
    <div class={hasMore ? 'preview cut' : 'preview'} tabIndex={0} role="region" aria-label="The sheet's first rows">
      <table>
        <tbody>
          {rows.map((cells, row) => (
            <tr key={row}>
              {Array.from({ length: width }, (_, column) => (
                <td key={column}>{cells[column]}</td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}
