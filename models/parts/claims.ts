import { CLASSICAL } from '../capabilities.js'
import { described } from '../codecs/combinators.js'
import { LawSpec } from '../codecs/law-spec.js'
import { buildLaw, lawEntries } from '../laws/build.js'
import { claimsTangentTerm, claimsTerm } from '../transforms/claims.js'
import { sumOfTerms } from '../transforms/term.js'
import type { Part } from './part.js'

export const claims: Part<LawSpec> = {
  codec: described(LawSpec, 'The law of the size of a claim.'),
  build: (spec) => ({ claims: buildLaw(spec, 'claims'), losses: buildLaw(spec, 'claims') }),
  keeps: () => CLASSICAL,
  entries: (spec) => lawEntries(spec, 'claims.'),
  terms: ({ claimRate, claims }) => [[claimRate, claimsTerm(claims)]],
  tangentTerms: ({ claimRate, claims }, tangent) => {
    const ofLaw = tangent.claims ? claimsTangentTerm(claims, tangent.claims) : sumOfTerms([])
    return (
      ofLaw && [
        [tangent.claimRate, claimsTerm(claims)],
        [claimRate, ofLaw],
      ]
    )
  },
}
