import type { Start } from './protocol.js'

/** What the page opens with where no model is given. */
export const EXAMPLE: Omit<Start, 'target'> = {
  title: 'An example book',
  spec: {
    claimRate: 200,
    claims: { law: 'pareto', shape: 3, scale: 10_000 },
    premium: { loading: 0.15 },
    capital: 250_000,
    horizon: 1,
  },
  warnings: [],
}
