/** A model with its controls, and a change to one of them. */
import { orThrow } from '../../../models/failure.js'
import { type Model, parseModel } from '../../../models/model.js'
import { parameterAt, parameters, withParameter } from '../../../models/parameters.js'
import { replaceAt, valueAt } from '../../../models/paths.js'
import type { Control, Input, Scenario, Source } from '../protocol.js'
import { controlOf } from './controls.js'

/** A phase-type law may have thousands of parameters. */
const MOST_CONTROLS = 200
const FIRST = ['capital', 'premium', 'premium.rate', 'premium.loading', 'horizon']

/** Built from plain data each time, so that a saved model gives the command line the same figures. */
export const modelOf = ({ spec, warnings }: Source): Model => ({ ...orThrow(parseModel(spec)), warnings })

function controlsAt(model: Model, path: string): Control[] {
  const parameter = parameterAt(model, path)
  return parameter ? [controlOf(model, parameter)] : []
}

export function open(source: Source): Scenario {
  const model = modelOf(source)
  // A premium has a control in money and one as a loading, whichever of them the file gives.
  const own = parameters(model).flatMap(({ path }) => {
    const premium = /^(lines\.[^.]+\.)?premium(?=\.loading$|$)/.exec(path)?.[0]
    return premium ? [premium, `${premium}.loading`] : [path]
  })
  const controls = [...new Set([...FIRST, ...own])].flatMap((path) => controlsAt(model, path))
  return {
    spec: model.spec,
    warnings: source.warnings,
    controls: controls.slice(0, MOST_CONTROLS),
    omitted: Math.max(0, controls.length - MOST_CONTROLS),
  }
}

export function change({ scenario, path, value }: Input<'change'>): Scenario {
  const before = modelOf(scenario)
  const data =
    value !== undefined && parameterAt(before, path)
      ? orThrow(withParameter(path, value)(before)).spec
      : replaceAt(before.spec, path, value)
  const { spec } = orThrow(parseModel(data))
  const after = open({ spec, warnings: scenario.warnings })
  // One that has come to an end of its range may no longer be a parameter, and must still be able to move back.
  const kept = scenario.controls.flatMap((control) => {
    const [found, value] = [
      after.controls.find(({ path }) => path === control.path),
      valueAt(spec, control.path),
    ]
    return found ?? (typeof value === 'number' ? { ...control, value } : [])
  })
  const added = after.controls.filter(({ path }) => !kept.some((control) => control.path === path))
  return { ...after, controls: [...kept, ...added] }
}
