import { appliedSuite, seedsSuite } from './applied.ts';
import { brokerSuite, scalingSuite } from './cluster.ts';
import { earlierSuite, floorSuite, peerSuite } from './floor.ts';
import { listedGrowthSuite, listedHardSuite, listedScalingSuite } from './listed-limits.ts';
import { listedBestSuite, listedGroupsSuite } from './listed-rules.ts';
import { listedSuite } from './listed.ts';
import { pairsLimitedSuite, pairsSuite } from './pairs.ts';
import { emptyCoreSuite, payoffsSuite } from './payoffs.ts';
import { coverSuite, highsSuite, tiesSuite } from './recurrence.ts';
import { rulesSuite } from './rules.ts';
import { growthSuite, largestSuite, memorySuite } from './size.ts';
import { listSuite, startUpSuite } from './text.ts';

/** In the order in which they run. `memory` follows the suites whose runs it covers. */
export const SUITES = {
  floor: floorSuite,
  earlier: earlierSuite,
  applied: appliedSuite,
  seeds: seedsSuite,
  ties: tiesSuite,
  cover: coverSuite,
  highs: highsSuite,
  payoffs: payoffsSuite,
  'empty-core': emptyCoreSuite,
  rules: rulesSuite,
  'start-up': startUpSuite,
  list: listSuite,
  growth: growthSuite,
  largest: largestSuite,
  memory: memorySuite,
  broker: brokerSuite,
  scaling: scalingSuite,
  peer: peerSuite,
  listed: listedSuite,
  'listed-best': listedBestSuite,
  'listed-groups': listedGroupsSuite,
  'listed-growth': listedGrowthSuite,
  'listed-scaling': listedScalingSuite,
  'listed-hard': listedHardSuite,
  pairs: pairsSuite,
  'pairs-limited': pairsLimitedSuite,
};

export type SuiteName = keyof typeof SUITES;
