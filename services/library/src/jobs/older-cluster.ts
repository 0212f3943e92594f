import { revisionNeeded, type End, type Submission } from '@ddpstar/protocol/job';

/** What a barrier of the first release says of a later job, and what a later one says of older replicas. */
const TOO_OLD = /^the barrier cannot read the job|^every replica runs a ddpstar that is too old/;

/**
 * A client allows sweeps, and a list for an installed function, without knowing whether the job needs them. Where only
 * that has kept the job off an older cluster, this gives the job as the first release would have stated it.
 */
export function forOlderCluster(submission: Submission, end: End): Submission | undefined {
  if (revisionNeeded(submission) === 0 || end.outcome !== 'refused' || !TOO_OLD.test(end.reason)) return undefined;
  const { function: wanted } = submission;
  const plain = {
    ...submission,
    sweepsFrom: undefined,
    function: wanted && { name: wanted.name, params: wanted.params },
  };
  return revisionNeeded(plain) === 0 ? plain : undefined;
}
