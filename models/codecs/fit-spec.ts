/** What a fit leaves in a model file for the report and for warnings. No method reads it. A change of meaning needs a new version. */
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
  nonNegative,
  numberThat,
  refuse,
  schemaOf,
  text,
} from './combinators.js'
import { LawSpec } from './law-spec.js'

const LATEST_VERSION = 2
export const MOST_WARNINGS = 100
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

const required = { count: aboveZero, claimRateError: aboveZero, law: text }

const ofLaw = {
  meanClaim: aboveZero,
  estimates: listOf(mapping({ parameter: text, value: finite }, {}), MOST_PARAMETERS),
  covariance: listOf(listOf(finite, MOST_PARAMETERS), MOST_PARAMETERS),
  alternatives: listOf(mapping({ claims: LawSpec, fits: flag }, {}), 20),
  tail: checked(
    mapping({ amounts: listOf(aboveZero, 1000), ranks: listOf(aboveZero, 1000) }, {}),
    ({ amounts, ranks }) =>
      amounts.length === ranks.length ? undefined : ['ranks', 'expected one for each amount'],
  ),
}

/** What version 2 adds to each line. */
const ofTerms = {
  claimRate: aboveZero,
  trend: mapping(
    {
      claimRate: finite,
      standardError: aboveZero,
      correlation: numberThat('a number from -1 to 1', (x) => Math.abs(x) <= 1),
    },
    {},
  ),
  mixing: mapping({ cv: nonNegative, varianceError: aboveZero }, {}),
  censored: aboveZero,
}

const AnyLine = mapping(required, { ...ofLaw, ...ofTerms })

/** The fit of one line, or of a model that has no lines. Its paths are from the line. */
export type LineRecord = t.TypeOf<typeof AnyLine>

const covarianceFault = ({ estimates = [], covariance = [] }: LineRecord): Complaint | undefined =>
  estimates.length + covariance.length === 0 ? undefined : isCovariance(covariance, estimates.length)

const LineRecord = checked(AnyLine, covarianceFault)

const LineRecords = codec<Readonly<Record<string, LineRecord>>>(
  'lines',
  (value, context) =>
    isMapping(value)
      ? mapping(Object.fromEntries(Object.keys(value).map((name) => [name, LineRecord])), {}).validate(
          value,
          context,
        )
      : refuse('a mapping from names to the fits of lines', value, context),
  { type: 'object', additionalProperties: schemaOf(LineRecord) },
)

const sinceVersionTwo = { ...ofTerms, inflation: finite, lines: LineRecords }

const KnownVersion = checked(
  mapping(
    { version: numberThat('1 or 2', (x) => x === 1 || x === LATEST_VERSION), years: aboveZero, ...required },
    { source: text, amountColumn: text, ...ofLaw, ...sinceVersionTwo, warnings: listOf(text, MOST_WARNINGS) },
  ),
  (fit) => {
    const later = fit.version === 1 ? Object.keys(sinceVersionTwo).find((key) => key in fit) : undefined
    return later === undefined ? covarianceFault(fit) : [later, 'it needs version 2']
  },
)

export type FitSpec = t.TypeOf<typeof KnownVersion>

/** The version is read first, since a later one may have keys that this release does not know. */
export const FitSpec = codec<FitSpec>(
  KnownVersion.name,
  (value, context) =>
    isMapping(value) && typeof value.version === 'number' && value.version > LATEST_VERSION
      ? t.failure(
          value,
          context,
          `version ${value.version} needs a later Ruinwise. The model runs without this entry`,
        )
      : KnownVersion.validate(value, context),
  schemaOf(KnownVersion),
)
