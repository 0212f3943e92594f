import type { JSX } from 'preact';
import { ColumnHeadings } from '../parts/column-headings.tsx';
import { Paged } from '../parts/paged.tsx';
import type { Plan } from './groups.ts';

const PAGE = { groups: 12, members: 20 };

export function GroupCards({ header, groups, found }: Plan & { found?: (name: string) => boolean }): JSX.Element {
  return (
    <Paged items={groups} size={PAGE.groups} noun="groups">
      {(shown) => (
        <ul class={header.length > 1 ? 'groups wide' : 'groups'}>
          {shown.map(({ title, value, isNew, members }) => {
            // In a group of several pages, those who were looked for come first.
            const isLong = found && members.length > PAGE.members;
            const ordered = isLong
              ? members.toSorted((a, b) => Number(found(b.name)) - Number(found(a.name)))
              : members;
            return (
              <li key={members[0].name} class={isNew ? 'group new' : 'group'}>
                <Paged items={ordered} size={PAGE.members} noun="members">
                  {(rows) => (
                    <table>
                      <ColumnHeadings
                        headings={[
                          <>
                            <b>{title}</b> <span>{value}</span>
                          </>,
                          ...header,
                        ]}
                      />
                      <tbody>
                        {rows.map(({ name, cells }) => (
                          <tr key={name} class={found?.(name) ? 'found' : undefined}>
                            <th scope="row">
                              <bdi>{name}</bdi>
                            </th>
                            {cells.map((cell, column) => (
                              <td key={column}>{cell}</td>
                            ))}
                          </tr>
                        ))}
                      </tbody>
                    </table>
                  )}
                </Paged>
              </li>
            );
          })}
        </ul>
      )}
    </Paged>
  );
}
