/** Hesterberg's defensive sampling: some paths follow one of several other laws, and all are weighted against the mixture. */

/** The share of paths that leave the model's own law. */
const DIVERTED = 0.4

/** The law of a new path, or undefined for the model's own. */
export const pickLaw = <A>(laws: readonly A[], uniform: number): A | undefined =>
  laws[Math.floor((uniform * laws.length) / DIVERTED)]

/** A path's weight, from the log density of each law over the model's. */
export const mixtureWeight = <A>(laws: readonly A[], logRatio: (law: A) => number): number =>
  laws.length === 0
    ? 1
    : 1 / laws.reduce((sum, law) => sum + (DIVERTED / laws.length) * Math.exp(logRatio(law)), 1 - DIVERTED)
