/** A chart is drawn twice, since shrinking the wide one to a phone would make its text unreadable. */
export const STYLE = `
html { color: #22262b; background: #fff; font: 16px/1.5 system-ui, "Segoe UI", Helvetica, Arial, sans-serif; }
body { max-width: 760px; margin: 0 auto; padding: 32px 16px 64px; overflow-wrap: break-word; }
h1 { font-size: 1.9rem; line-height: 1.2; margin: 0; }
h2 { font-size: 1.2rem; margin: 2.2rem 0 .6rem; padding-top: .9rem; border-top: 1px solid #d5d9de; }
p { margin: .6rem 0; }
.lead { font-size: 1.1rem; }
.note, figcaption, .legend { font-size: .85rem; color: #535a63; }
.warnings { margin: 1rem 0; padding: .6rem 1rem; border-left: 4px solid #d9822b; background: #fdf5ec; font-size: .92rem; }
.warnings ul { margin: .2rem 0; padding-left: 1.1rem; }
.table { overflow-x: auto; margin: 1rem 0; }
table { width: 100%; border-collapse: collapse; font-size: .92rem; font-variant-numeric: tabular-nums; }
th, td { padding: .35rem .5rem; text-align: right; border-bottom: 1px solid #e4e7ea; }
thead th { border-bottom: 1.5px solid #22262b; vertical-align: bottom; }
tbody th { font-weight: normal; }
tr > :first-child { text-align: left; padding-left: 0; }
tr > :last-child { padding-right: 0; }
figure { margin: 1rem 0; }
figure svg { display: block; margin-bottom: .5rem; width: 100%; height: auto; }
.narrow { display: none; }
.legend { display: flex; flex-wrap: wrap; gap: .1rem 1.1rem; margin: .2rem 0; padding: 0; list-style: none; }
.legend i { display: inline-block; width: 20px; margin-right: 6px; vertical-align: middle; }
.legend .line { border-top: 2px solid; }
.legend .dashes { border-top: 2px dashed; }
.legend .band { height: 11px; background: currentColor; opacity: .25; }
.legend .dots { width: 8px; height: 8px; border-radius: 50%; background: currentColor; }
pre { padding: .7rem .9rem; background: #f3f5f7; font-size: .82rem; white-space: pre-wrap; overflow-wrap: anywhere; }
.whole { white-space: nowrap; }
a { color: #1f5fa8; }
@media screen and (max-width: 560px) {
  .wide { display: none; }
  .narrow { display: block; }
  .lead { font-size: 1rem; }
  table { font-size: .8rem; }
  th, td { padding: .35rem .3rem; }
}
@page { margin: 18mm; @bottom-right { content: counter(page) " / " counter(pages); font: 9pt sans-serif; } }
@media print {
  html { font-size: 10pt; print-color-adjust: exact; -webkit-print-color-adjust: exact; }
  body { max-width: none; padding: 0; }
  section, figure, tr, pre { break-inside: avoid; }
  h2 { break-after: avoid; margin-top: 1.4rem; }
  .attachment { display: none; }
}
`
