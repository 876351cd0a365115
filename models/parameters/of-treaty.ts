import type { TreatySpec } from '../codecs/treaty-spec.js'
import { between, type Parameter, positive } from './parameter.js'

export function treatyParameters(treaty: TreatySpec | undefined): Parameter[] {
  if (!treaty) return []
  const { retainedShare, retention, limit, loading } = treaty
  return [
    ...(retainedShare === undefined ? [] : [between(0, 1, 'reinsurance.retainedShare', retainedShare)]),
    ...(retention === undefined ? [] : [positive('reinsurance.retention', retention)]),
    ...(limit === undefined ? [] : [positive('reinsurance.limit', limit)]),
    between(-1, Infinity, 'reinsurance.loading', loading),
  ]
}

/** More cover lowers the claims and the premium alike, so ψ need not be monotone in these. */
export const isCover = (path: string): boolean =>
  path.startsWith('reinsurance.') && path !== 'reinsurance.loading'
