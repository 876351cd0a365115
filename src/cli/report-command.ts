import type { Command } from 'commander'
import { report, type ReportOptions, type ReportResult } from '../report/report.js'
import { numeric, type SharedFlags, withExamples, withRunFlags } from './flags.js'
import { withLeverFlags } from './optimize-command.js'
import { perform } from './perform.js'
import { modelCommand } from './ruin-commands.js'

async function run(file: string, flags: SharedFlags & ReportOptions): Promise<void> {
  const { output, json } = flags
  const format = flags.format ?? (output !== undefined ? undefined : json ? 'json' : 'markdown')
  const table = ({ document, summary }: ReportResult): string =>
    document?.trimEnd() ?? [...summary, `Wrote ${output}.`].join('\n')
  const resolved = { ...flags, format, json: json ?? (format === 'json' && output === undefined) }
  await perform(report, table)(file, resolved)
}

export function addReportCommand(program: Command): void {
  const command = modelCommand(program, 'report', 'a report on a model, with the uncertainty from its data')
    .option('-o, --output <file>', 'the file to write: .html, .md, .csv or .json (default: print Markdown)')
    .option(
      '--target <probability>',
      "the probability of ruin (default: 0.005), or a geometric model's mean, to meet",
      numeric,
    )
    .option('--format <name>', "html, markdown, csv or json (default: by the file's ending)")
    .option('--title <text>', '(default: Ruin report)')
    .option('--verify', 'add a section with the verdicts of the verify command')
  withExamples(withRunFlags(withLeverFlags(command)), [
    'report model.yaml --target 0.005 -o report.html',
    'report model.yaml --set horizon=1 -o figures.csv',
  ]).action(run)
}
