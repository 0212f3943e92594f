import type { VoteResult } from '@ddpstar/protocol/vote-result';
import { describeQuota, describeRoles, formatShare, formatWeight, voterRows } from '@ddpstar/report/vote';
import type { JSX } from 'preact';
import { inPageWords } from '../page-words.ts';
import { ColumnHeadings } from '../parts/column-headings.tsx';
import { Paged } from '../parts/paged.tsx';

export function VoteView({ result }: { result: VoteResult }): JSX.Element {
  const voters = voterRows(result).toSorted((one, other) => other.weight - one.weight);
  return (
    <>
      <p>{inPageWords([describeQuota(result), ...describeRoles(result)].join(' '), result.agents)}</p>
      <Paged items={voters} size={25} noun="voters">
        {(shown) => (
          <table class="voters">
            <ColumnHeadings headings={['Voter', 'Weight', 'Share', 'Power']} />
            <tbody>
              {shown.map(({ name, weight, share, power }) => (
                <tr key={name}>
                  <th scope="row">
                    <bdi>{name}</bdi>
                  </th>
                  <td>{formatWeight(weight)}</td>
                  <td>{formatShare(share)}</td>
                  <td>
                    <b>{formatShare(power)}</b>
                    <progress aria-hidden="true" value={power} max={voters[0].power} />
                  </td>
                </tr>
              ))}
            </tbody>
          </table>
        )}
      </Paged>
    </>
  );
}
