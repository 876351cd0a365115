/**
 * By the Pollaczek-Khinchine formula ψ = E ρ^K, where K ladder heights are needed to pass the capital u.
 * Draw them with density ρ e^{wx} f_I(x), and write Sₖ for their partial sums and g(x) = (λ/c) P(Z > x). Then
 *
 *   ψ       = E e^{−wS_K}
 *   ∂ⁿψ/∂λⁿ = E K(K − 1)…(K − n + 1) e^{−wS_K} / λⁿ, and likewise by c with −K for K
 *   ∂ψ/∂u   = −(1 − ρ) E Σ_{k<K} e^{−wSₖ} g(u − Sₖ)
 *   ∂ψ/∂θ   = ρ′ E K e^{−wS_K} + (1 − ρ) E Σ_{k<K} (k + 1) e^{−wSₖ} G′(u − Sₖ),  G(x) = (λ/c) E(Z − x)⁺
 *
 * for a parameter θ of the claim law. The last comes from differentiating the renewal equation of ψ, and
 * needs no density. Conditions: no horizon, and an adjustment coefficient w.
 */
import * as E from 'fp-ts/lib/Either.js'
import { pipe } from 'fp-ts/lib/function.js'
import { CLASSICAL } from '../../models/capabilities.js'
import { lundbergTilt } from '../../models/lundberg.js'
import { hasHorizon } from '../../models/model.js'
import { overlapping } from '../sampling/ladder/overlapping.js'
import { withSums } from '../sampling/ladder/summed.js'
import { type Method, NO_HORIZON_ONLY, simulated, unless } from '../core/method.js'
import { isByLossRatio, unsupported } from '../core/question.js'

export const ladder: Method = {
  name: 'ladder',
  requires: CLASSICAL,
  summary: 'simulates tilted ladder heights, with far fewer steps and less variance than whole paths',
  suits: () => true,
  plan: (model, question) =>
    unless(
      [hasHorizon(model) && NO_HORIZON_ONLY, unsupported(question, (d) => d.order === 1 || isByLossRatio(d))],
      () =>
        pipe(
          lundbergTilt(model),
          E.flatMap((tilt) =>
            simulated(
              (question.derivatives.every(isByLossRatio) ? overlapping : withSums)(
                model,
                tilt,
                question.derivatives,
              ),
            ),
          ),
        ),
    ),
}
