import type { Parameter } from '../models/parameters.js'

/** A parameter's range stretched over the whole line, so that no step can leave it and none depends on its unit. */
export interface Coordinate {
  toLine(value: number): number
  fromLine(y: number): number
  /** The derivative of `fromLine`, which is positive. */
  stretch(y: number): number
}

export function coordinateFor({ low, high }: Pick<Parameter, 'low' | 'high'>): Coordinate {
  if (low > -Infinity && high < Infinity) {
    const share = (y: number): number => 1 / (1 + Math.exp(-y))
    return {
      toLine: (x) => Math.log((x - low) / (high - x)),
      fromLine: (y) => low + (high - low) * share(y),
      stretch: (y) => (high - low) * share(y) * share(-y),
    }
  }
  if (low > -Infinity)
    return { toLine: (x) => Math.log(x - low), fromLine: (y) => low + Math.exp(y), stretch: Math.exp }
  if (high < Infinity) {
    return {
      toLine: (x) => -Math.log(high - x),
      fromLine: (y) => high - Math.exp(-y),
      stretch: (y) => Math.exp(-y),
    }
  }
  return { toLine: (x) => x, fromLine: (y) => y, stretch: () => 1 }
}
