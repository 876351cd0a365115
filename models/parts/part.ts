/** One key of the model file, and all that follows from it. */
import type { Capability } from '../capabilities.js'
import type { Codec } from '../codecs/combinators.js'
import type { ModelSpec } from '../codecs/model-spec.js'
import type { Model } from '../model.js'
import type { Listed } from '../parameter.js'
import type { Dynamics } from '../process/dynamics.js'
import type { PremiumInMoney } from '../process/premium.js'
import type { Tangent } from '../tangent.js'
import type { Weighted } from '../transforms/term.js'

/** A model as far as it is built. `income` is its premium, net of what has been deducted so far. */
export type Draft = Omit<Model, 'spec' | 'premium' | 'dynamics' | 'capabilities' | 'warnings'> &
  Omit<Dynamics, 'rule'> & { readonly income: PremiumInMoney }

export interface Part<Spec> {
  readonly codec: Codec<Spec>
  /** What it changes in the model that the parts before it have built. Throws where they do not fit together. */
  build(spec: Spec, draft: Draft, buildModel: (spec: ModelSpec, commonCv: number) => Model): Partial<Draft>
  /** The capabilities that it leaves a model. It leaves none unless it says so. */
  keeps?(spec: Spec, built: Pick<Model, 'lines'>): readonly Capability[]
  /** Its parameters, and whatever else in it has a unit. Rescaling follows from these. */
  entries?(spec: Spec, model: Model): Listed[]
  /** Parameters that can be asked for though the file does not spell them out. */
  implied?(spec: Spec, model: Model): Listed[]
  /** Paths of parameters that a file may leave out. */
  readonly optional?: readonly string[]
  /** Its terms of the Laplace exponent, and their derivatives. They are read off any model's own numbers, whatever its spec. Undefined where they have none. */
  terms?(model: Model): Weighted[]
  tangentTerms?(model: Model, tangent: Tangent): Weighted[] | undefined
}
