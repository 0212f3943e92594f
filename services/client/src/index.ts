export { InputError } from '@ddpstar/game/errors';
export type { Progress, Result } from '@ddpstar/protocol/result';
