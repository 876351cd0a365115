/**
 * Claims are drawn at rate r = λκ, and a functional Y may also hold λ itself. Leibniz's rule gives
 *
 *   ∂ⁿψ/∂λⁿ = Σₖ C(n, k) κᵏ ∂ᵣᵏ E_r[∂ⁿ⁻ᵏY/∂λⁿ⁻ᵏ].
 *
 * Bordenave and Torrisi's Theorems 6 and 7 as printed lack the factors κᵏ, and all terms but the first and last.
 */
import { binomial } from '../../models/numerics/combinatorics.js'
import type { Functional } from '../sampling/functional.js'

/** C(n, k) κᵏ for k from 0 to n. */
export const leibnizWeights = ({ tilt }: Functional, order: number): Float64Array =>
  Float64Array.from({ length: order + 1 }, (_, k) => binomial(order, k) * tilt.mgf ** k)
