/** What a fit leaves in a model file for the report. No method reads it. A change of meaning needs a new version. */
import * as t from 'io-ts'
import { EigenvalueDecomposition, Matrix } from 'ml-matrix'
import {
  checked,
  codec,
  type Complaint,
  isMapping,
  flag,
  listOf,
  mapping,
  numberThat,
  schemaOf,
  text,
} from './combinators.js'
import { LawSpec } from './law-spec.js'

const MOST_PARAMETERS = 20
/** What rounding the entries may do to a correlation matrix. */
const ROUNDING = 1e-6

const finite = numberThat('a number', () => true)
const aboveZero = numberThat('a number above 0', (x) => x > 0)

function isCovariance(rows: readonly (readonly number[])[], size: number): Complaint | undefined {
  if (rows.length !== size || rows.some((row) => row.length !== size))
    return ['covariance', `must be ${size} rows of ${size}, to match estimates`]
  const scaled = rows.map((row, i) => row.map((x, j) => x / Math.sqrt(rows[i][i]) / Math.sqrt(rows[j][j])))
  const isValid =
    scaled.every((row, i) => row.every((x, j) => Math.abs(x - scaled[j][i]) <= ROUNDING)) &&
    new EigenvalueDecomposition(new Matrix(scaled), { assumeSymmetric: true }).realEigenvalues.every(
      (value) => value > -ROUNDING,
    )
  return isValid ? undefined : ['covariance', 'must be symmetric and positive definite']
}

const VersionOne = checked(
  mapping(
    {
      version: numberThat('1', (x) => x === 1),
      count: aboveZero,
      years: aboveZero,
      claimRateError: aboveZero,
      law: text,
    },
    {
      source: text,
      meanClaim: aboveZero,
      estimates: listOf(mapping({ parameter: text, value: finite }, {}), MOST_PARAMETERS),
      covariance: listOf(listOf(finite, MOST_PARAMETERS), MOST_PARAMETERS),
      alternatives: listOf(mapping({ claims: LawSpec, fits: flag }, {}), 20),
      tail: checked(
        mapping({ amounts: listOf(aboveZero, 1000), ranks: listOf(aboveZero, 1000) }, {}),
        ({ amounts, ranks }) =>
          amounts.length === ranks.length ? undefined : ['ranks', 'expected one for each amount'],
      ),
      warnings: listOf(text, 100),
    },
  ),
  ({ estimates = [], covariance = [] }) =>
    estimates.length + covariance.length === 0 ? undefined : isCovariance(covariance, estimates.length),
)

export type FitSpec = t.TypeOf<typeof VersionOne>

/** The version is read first, since a later one may have keys that this release does not know. */
export const FitSpec = codec<FitSpec>(
  VersionOne.name,
  (value, context) =>
    isMapping(value) && typeof value.version === 'number' && value.version > 1
      ? t.failure(
          value,
          context,
          `version ${value.version} needs a later Ruinwise. The model runs without this entry`,
        )
      : VersionOne.validate(value, context),
  schemaOf(VersionOne),
)
