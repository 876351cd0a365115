export const STYLE = `
:root { --ink: #22262b; --soft: #565e68; --rule: #dde1e6; --blue: #1f5fa8; --red: #b3261e; --pin: #96397f; }
* { box-sizing: border-box; }
html { color: var(--ink); background: #f4f6f8; font: 15px/1.4 system-ui, "Segoe UI", Helvetica, Arial, sans-serif; scroll-padding-top: 170px; }
body { max-width: 1320px; margin: 0 auto; padding: 16px 24px 32px; overflow-wrap: anywhere; font-variant-numeric: tabular-nums; }
h1, h2, p { margin: 0; }
h1 { font-size: 1.6rem; line-height: 1.2; }
h2, legend { font-size: .9rem; font-weight: 600; }
header { display: flex; flex-wrap: wrap; gap: 10px 24px; align-items: end; justify-content: space-between; }
.brand { color: var(--blue); font-size: .75rem; font-weight: 700; letter-spacing: .09em; text-transform: uppercase; }
.actions { display: flex; flex-wrap: wrap; gap: 6px; font-size: .9rem; }
button, input, select { font: inherit; color: inherit; accent-color: var(--blue); }
button { padding: 6px 12px; border: 1px solid #b9c0c9; border-radius: 6px; background: #fff; cursor: pointer; }
button:hover { border-color: var(--blue); }
button.primary { border-color: var(--blue); background: var(--blue); color: #fff; }
button.small { padding: 2px 6px; border-color: transparent; background: #ebf1f9; color: var(--blue); font-size: .82rem; }
button[aria-disabled=true] { opacity: .5; cursor: progress; }
input[type=text], select { width: 100%; padding: 3px 8px; border: 1px solid #b9c0c9; border-radius: 5px; background: #fff; }
input[aria-invalid=true] { border-color: var(--red); background: #fdf2f1; }
:focus-visible, .choose:focus-within { outline: 2px solid var(--blue); outline-offset: 2px; }
summary { cursor: pointer; color: var(--blue); }

main { display: grid; grid-template-columns: 350px minmax(0, 1fr); grid-template-rows: auto 1fr; gap: 0 16px; align-items: start; }
.controls { grid-area: 1 / 1 / 3; }
.figures { position: sticky; top: 0; z-index: 1; display: grid; grid-template-columns: repeat(4, minmax(0, 1fr)); gap: 10px; padding: 10px 0; background: #f4f6f8; }
.details { display: grid; gap: 10px; grid-template-columns: minmax(0, 1fr); }
.card, fieldset { position: relative; min-width: 0; padding: 12px 14px; border: 1px solid var(--rule); border-radius: 8px; background: #fff; }
.figures .card { min-height: 136px; }
.figures h2 { color: var(--soft); font-weight: 500; }
.value { font-size: 1.7rem; font-weight: 650; line-height: 1.3; }
.value small { display: block; color: var(--red); font-size: .9rem; }
#ruin .value { color: var(--blue); }
.range, .hint, .note, .pinned, .verdict, .refusal, .table, footer, .licences { font-size: .82rem; }
.range, .hint, .note, footer, .licences summary { color: var(--soft); }
.verdict { font-weight: 600; }
.meets { color: #14735a; }
.misses, .refusal { color: var(--red); }
.pinned { color: var(--pin); }
.badge { position: absolute; right: 8px; bottom: 8px; padding: 0 8px; border-radius: 9px; background: #fbe9cf; color: #744510; font-size: .75rem; }
[data-status=stale] .answer, .outdated { opacity: .4; filter: grayscale(1); }
.chart { min-height: 160px; }
.chart .badge { top: 12px; bottom: auto; }
.drawing { margin: 4px 0 8px; }
.drawing svg { display: block; max-width: 100%; height: auto; }
.table { overflow-x: auto; }
table { width: 100%; max-width: 640px; border-collapse: collapse; }
th, td { padding: 3px 6px; border-bottom: 1px solid var(--rule); text-align: right; }
tbody th { font-weight: normal; }
tr > :first-child { padding-left: 0; text-align: left; }
.warnings { margin: 0; padding: 8px 14px; border-left: 4px solid #d9822b; border-radius: 4px; background: #fdf3e6; font-size: .9rem; white-space: pre-line; }
.warnings ul, ul.warnings, .notes { margin: 4px 0; padding-left: 26px; }

fieldset { margin: 10px 0 0; padding-block: 10px; }
legend { float: left; width: 100%; padding: 0; }
.control { clear: both; display: grid; grid-template-columns: minmax(0, 1fr) 124px; gap: 2px 12px; align-items: center; padding-top: 6px; }
.number { text-align: right; }
input[type=range] { width: 100%; height: 24px; margin: 0; }
.note { grid-column: 1 / -1; }
.check { display: flex; gap: 4px; padding-top: 4px; font-size: .9rem; }
.controls > .hint { padding: 8px 2px; }

.claims { margin-top: 12px; padding: 8px 14px; border: 1.5px dashed #b9c0c9; border-radius: 8px; font-size: .9rem; }
.claims.taken { background: #fff; }
.claims.over { border-color: var(--blue); background: #e3edf9; }
.claims > details > * { margin-top: 6px; }
.claims > details > summary { font-weight: 600; }
.choose { position: relative; display: block; color: var(--soft); text-align: center; cursor: pointer; }
.choose u { color: var(--blue); }
.choose input { position: absolute; left: 0; width: 1px; height: 1px; opacity: 0; }
.fields { display: grid; grid-template-columns: repeat(auto-fill, minmax(150px, 1fr)); gap: 6px 12px; margin: 6px 0; }
.fields span { display: block; color: var(--soft); font-size: .82rem; }
.fields input { max-width: 100%; }
form > button { margin-top: 6px; }
footer { margin-top: 16px; }
.licences pre { white-space: pre-wrap; }

@media screen and (max-width: 860px) {
  body { padding: 12px; }
  main { display: block; }
  .figures { display: contents; }
  .figures .card { min-height: 0; margin-top: 8px; padding: 8px 12px; }
  .figures .card:first-child { position: sticky; top: 8px; z-index: 1; min-height: 122px; box-shadow: 0 2px 8px #0002; }
  .value { font-size: 1.35rem; }
  input[type=text], select { font-size: 16px; }
  input[type=range], button.small { height: 32px; }
}
@page { margin: 14mm; }
@media print {
  html { background: none; font-size: 9.5pt; print-color-adjust: exact; -webkit-print-color-adjust: exact; }
  body { padding: 0; }
  .actions, button, input[type=range], form, .choose, .claims:not(.taken), .licences, .table:not([open]) { display: none; }
  main { display: flex; flex-direction: column; align-items: stretch; }
  .figures { position: static; background: none; }
  .figures .card { min-height: 0; }
  .controls { order: 1; columns: 2; margin-top: 10px; }
  fieldset { margin: 0 0 8px; }
  .card, fieldset, .warnings { break-inside: avoid; }
  .control { padding-top: 0; }
  input.number { border: 0; padding: 0; }
}
`
