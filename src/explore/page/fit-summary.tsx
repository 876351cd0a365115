/** What a fit found, and what the reader decided or left out. */
import type { VNode } from 'preact'
import type { FitResult } from '../../fitting/fit-claims.js'
import { count } from '../../format.js'
import { amount, sentence } from '../../report/words.js'
import { Table } from './table.js'

export function FitSummary({ fit }: { readonly fit: FitResult }): VNode {
  const lines = Object.entries(fit.lines ?? { '': fit })
  return (
    <>
      {lines.map(([name, line]) => (
        <>
          <p>
            {name && <b>{name}: </b>}
            {count(line.count)} claims in {amount(fit.years)} year{fit.years === 1 ? '' : 's'}, with a mean of{' '}
            {amount(line.mean)}. The law is <b>{line.law}</b>: {line.reason}.
          </p>
          <Table
            summary="The laws that were tried"
            header={['Law', 'AIC', 'Tail misfit', 'Mean']}
            rows={line.candidates.map(({ law, fits, aic, andersonDarling, mean, failure }) =>
              failure
                ? [`${law}: ${failure}`]
                : [
                    fits === false ? `${law} (rejected)` : law,
                    aic?.toFixed(1) ?? '',
                    andersonDarling?.toFixed(2) ?? '',
                    mean === undefined ? 'infinite' : amount(mean),
                  ],
            )}
          />
        </>
      ))}
      {fit.warnings.length > 0 && (
        <ul class="warnings">
          {fit.warnings.map((warning) => (
            <li>{sentence(warning)}</li>
          ))}
        </ul>
      )}
      <ul class="notes">
        {fit.notes.map((note) => (
          <li>{note}</li>
        ))}
      </ul>
      {fit.leftOut.length > 0 && (
        <Table
          summary="Rows that were left out (the first 100)"
          header={['Row', 'Reason']}
          rows={fit.leftOut.map(({ line, sheet, reason }) => [
            sheet ? `${line} of ${sheet}` : String(line),
            reason,
          ])}
        />
      )}
    </>
  )
}
