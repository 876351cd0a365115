import { CLASSICAL, classicalBut } from '../capabilities.js'
import { described, nonNegative } from '../codecs/combinators.js'
import { parameter } from '../parameter.js'
import { brownianTerm } from '../transforms/term.js'
import type { Part } from './part.js'

export const diffusion: Part<number> = {
  codec: described(nonNegative, 'The σ of an added Brownian motion.'),
  build: (volatility) => ({ volatility }),
  keeps: (sigma) => (sigma > 0 ? classicalBut('noNoise') : CLASSICAL),
  entries: (sigma) =>
    sigma > 0
      ? [parameter('volatility', sigma, { money: 1, time: -0.5 }, { closed: 0, tangent: { volatility: 1 } })]
      : [],
  optional: ['volatility'],
  terms: ({ dynamics }) => [[dynamics.volatility ** 2 / 2, brownianTerm(0, 1)]],
  tangentTerms: ({ dynamics }, { volatility }) => [[dynamics.volatility * volatility, brownianTerm(0, 1)]],
}
