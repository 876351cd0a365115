import type { VNode } from 'preact'

interface Props {
  readonly summary: string
  readonly header: readonly string[]
  readonly rows: readonly (readonly string[])[]
}

/** A table that is folded away until it is asked for. */
export const Table = ({ summary, header, rows }: Props): VNode => (
  <details class="table">
    <summary>{summary}</summary>
    <table>
      <thead>
        <tr>
          {header.map((cell) => (
            <th scope="col">{cell}</th>
          ))}
        </tr>
      </thead>
      <tbody>
        {rows.map(([name, ...cells]) => (
          <tr>
            <th scope="row">{name}</th>
            {cells.map((cell) => (
              <td>{cell}</td>
            ))}
          </tr>
        ))}
      </tbody>
    </table>
  </details>
)
