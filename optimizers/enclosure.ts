/** The interval around a root that was solved for: out to where the bounds on ψ exclude the target. */
import * as E from 'fp-ts/lib/Either.js'
import type { Bounded } from '../sensitivity/method.js'
import type { Interval } from '../sensitivity/precision.js'
import { choiceFor, modelAt, type Setting } from './measuring.js'

function boundsAt(setting: Setting, y: number): Bounded | undefined {
  const choice = E.flatMap(modelAt(setting, y), (model) => choiceFor(setting, model))
  return E.isRight(choice) && choice.right.plan.kind === 'solved' ? choice.right.plan.solve()[0] : undefined
}

export function enclose(setting: Setting, y: number): Interval {
  const { coordinate, target } = setting
  const here = boundsAt(setting, y) as Bounded
  const nearby = boundsAt(setting, y + 1e-3) ?? here
  const guess = Math.log(here.high / here.low) / 2 / (Math.abs(Math.log(nearby.value / here.value)) / 1e-3)
  const end = (direction: number): number => {
    for (let reach = 1.05 * guess; reach > 0 && reach < 50; reach *= 1.5) {
      const there = boundsAt(setting, y + direction * reach)
      if (there && (there.low > target || there.high < target)) return y + direction * reach
    }
    return here.low === here.high ? y : direction * Infinity
  }
  return [coordinate.fromLine(end(-1)), coordinate.fromLine(end(1))]
}
