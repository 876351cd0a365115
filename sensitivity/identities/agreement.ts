/** Every method that applies, held against one reference; and added points against removed ones. */
import { type Check, derivativeName, type Measurement, type Simulation, type Term, termOf } from './check.js'

/** A method's run, whose outputs are a mean and then derivatives. */
export type Run = Measurement & Pick<Simulation, 'derivatives'> & { readonly method: string }

const outputsOf = (run: Run): number[] =>
  run.derivatives.length === 0 ? [0] : run.derivatives.map((_, i) => i + 1)

/** The outputs that `run` is for, against the same of `other`, where it has them. */
export function compared(identity: string, run: Run, other: Run, of = 'ψ'): Check[] {
  return outputsOf(run).flatMap((output): Check[] => {
    const pair = (name: string, at: number): Check => ({
      identity,
      subject: `${name}: ${run.method} against ${other.method}`,
      found: [termOf(run, output)],
      expected: [termOf(other, at)],
    })
    if (output === 0) return [pair(of, 0)]
    const { parameter, order, scale } = run.derivatives[output - 1]
    const at = other.derivatives.findIndex((d) => d.parameter.path === parameter.path && d.order === order)
    const unit: Term = termOf(other, 0, scale ** -order)
    return at < 0 ? [] : [{ ...pair(derivativeName(parameter.path, order, of), at + 1), unit }]
  })
}

/** `runs` answer the same question, as far as each can. */
export function agreement(runs: readonly Run[], reference: Run | undefined, of = 'ψ'): Check[] {
  const virtual = runs.find(({ method }) => method === 'virtual-rpa')
  const phantoms = runs.filter(({ method }) => method.startsWith('phantom-rpa'))
  return [
    ...runs.flatMap((run) =>
      reference && run.method !== reference.method ? compared('agreement', run, reference, of) : [],
    ),
    ...phantoms.flatMap((run) => (virtual ? compared('Mecke', run, virtual, of) : [])),
  ]
}
