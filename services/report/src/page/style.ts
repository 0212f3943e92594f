import { Markup } from './html.ts';

/** Colour only decorates: every distinction is also made by a word, a shape or a line pattern. */
export const STYLE = new Markup(`
:root { --ink: #1b2430; --soft: #525e6b; --rule: #d3d9df; --accent: #14587a; --tint: #f1f5f8; color-scheme: light }
* { box-sizing: border-box }
body { margin: 0; background: #fff; color: var(--ink); overflow-wrap: anywhere;
  font: 16px/1.5 system-ui, -apple-system, 'Segoe UI', Roboto, 'Liberation Sans', Arial, sans-serif }
main { max-width: 54rem; margin: 0 auto; padding: 2rem 1.5rem 3rem }
h1 { margin: 0; font-size: 1.9rem; line-height: 1.2 }
h2 { margin: 2.25rem 0 .4rem; font-size: 1.2rem; break-after: avoid }
h3 { margin: 1.25rem 0 .25rem; font-size: 1rem; break-after: avoid }
p { margin: .4rem 0 .7rem }
h2 + p { break-inside: avoid; break-after: avoid }
code { font-size: .85em }
.subject { margin: 0 0 .9rem; color: var(--accent); font-weight: 700 }
.note { color: var(--soft); font-size: .9rem }
#source { margin-top: 2rem }
.warning { padding: .7rem 1rem; border: 3px solid #8a3b00 }

.figures { display: grid; grid-template-columns: repeat(auto-fit, minmax(9rem, 1fr)); gap: .7rem; margin: 1.1rem 0 }
.long .figures { grid-template-columns: repeat(auto-fit, minmax(17rem, 1fr)) }
.figures div { padding: .6rem .9rem; border: 1px solid var(--rule); border-radius: 6px; background: var(--tint) }
.figures dt { color: var(--soft); font-size: .85rem }
.figures dd { margin: 0; font-size: 1.4rem; font-weight: 700; line-height: 1.3 }

table { width: 100%; border-collapse: collapse; font-size: .95rem; font-variant-numeric: tabular-nums }
th, td { padding: .3rem .5rem; text-align: right; font-weight: 400 }
th:first-child { text-align: left; min-width: 5rem }
td { white-space: nowrap }
tr { border-bottom: 1px solid var(--rule); break-inside: avoid }
thead th { color: var(--soft); font-size: .8rem; font-weight: 700; overflow-wrap: normal; vertical-align: bottom }
thead tr { border-color: var(--ink) }
tfoot tr { border-top: 2px solid var(--ink); border-bottom: 0 }
tfoot th, tfoot td, .payoff { font-weight: 700 }
.coalition { background: var(--tint); break-after: avoid }
.coalition th { color: var(--soft); font-size: .85rem }
.coalition b { color: var(--ink); margin-right: .4rem }
.chart { width: 36%; padding-left: 1.5rem; text-align: left }
.key { margin-right: .7rem; white-space: nowrap }
.bars { display: block; width: 100%; min-width: 3rem; overflow: visible }
.solid { fill: var(--accent); stroke: var(--accent) }
.hollow { fill: #fff; stroke: var(--soft) }
.zero { stroke: var(--ink) }
.work td:last-child { width: 30% }
.long #tempted td { white-space: normal }

#remedies ul { margin: 0; padding-left: 1.1rem }
#rules ul { columns: 16rem; margin: 0; padding-left: 1.1rem }
#rules li { break-inside: avoid }
#alternatives ol { margin: 0; padding: 0; list-style: none }
#alternatives li { padding: .3rem .5rem .5rem; border-top: 1px solid var(--rule); break-inside: avoid }
#alternatives li p { margin: 0 0 .2rem }
#alternatives dl { display: grid; grid-template-columns: max-content 1fr; gap: .1rem .8rem; margin: 0; font-size: .9rem }
#alternatives dt { color: var(--soft) }
#alternatives dd { margin: 0 }
#alternatives span { display: inline-block; margin: 0 .15rem .15rem 0; padding: 0 .4rem; border: 1px solid var(--rule); border-radius: 4px }

figure { display: flex; flex-wrap: wrap; gap: .5rem 2rem; align-items: center; margin: 0; break-inside: avoid }
figure > svg { flex: 1 1 18rem; max-width: 28rem; font-size: 14px }
figcaption { flex: 1 1 16rem; font-size: .9rem }
figcaption p { display: flex; gap: .6rem; margin: .4rem 0 }
figcaption svg { flex: none; margin-top: .2rem }
.outline { fill: none; stroke: var(--ink); stroke-width: 1.5 }
.claim { stroke: var(--ink); stroke-width: 1.5 }
.core { fill: #9cc3d8; stroke: #9cc3d8; stroke-width: 6; stroke-linejoin: round }
.chosen { fill: var(--ink); stroke: #fff; stroke-width: 1.5 }

@media screen and (max-width: 40rem) {
  main { padding: 1.25rem .9rem 2rem }
  h1 { font-size: 1.5rem }
  table { font-size: .875rem }
  th, td { padding-inline: .3rem }
  .figures { grid-template-columns: 1fr 1fr }
  .shares tr { display: grid; grid-template-columns: 1.3fr 1fr 1fr 1fr }
  .shares th:first-child { min-width: 0 }
  .shares .chart, .shares .coalition th { grid-column: 1 / -1; width: auto; padding: 0 .3rem .35rem }
  .shares .coalition th { padding-top: .35rem }
  .shares tfoot .chart { display: none }
}
@media screen and (max-width: 56rem) {
  .long :is(table, tbody, tfoot, tr, th, td) { display: block }
  .long .shares tr { display: block }
  .long .chart { width: auto; padding-left: .3rem }
  .long thead tr { border: 0 }
  .long thead th:not(.chart) { display: none }
  .long th[scope='row'] { font-weight: 700 }
  .long td[data-label] { display: flex; justify-content: space-between; width: auto; padding-block: .1rem }
  .long td::before { content: attr(data-label); color: var(--soft); font-weight: 400 }
  .long .figures dd { font-size: 1.2rem }
}
@page { margin: 16mm }
@media print {
  html { font-size: 13px }
  body { font-size: 1rem }
  main { max-width: none; padding: 0 }
  section:not(.runs-on) { break-inside: avoid }
  tfoot { display: table-row-group }
}
`);

export const OVERVIEW_STYLE = new Markup(`
.pair { display: grid; grid-template-columns: repeat(auto-fit, minmax(min(100%, 23rem), 1fr)); gap: 1rem 2rem }
.pair th:first-child { min-width: 3.5rem }
.pair h3 { margin-top: 0 }
#plan ul { margin: 0; padding: 0; list-style: none; font-size: .9rem }
#plan li { display: grid; grid-template-columns: 15rem 1fr; gap: 0 1rem; padding: .25rem .5rem; border-bottom: 1px solid var(--rule) }
#plan span span { display: inline-block; margin-right: .9rem }
#plan i { color: var(--soft); font-style: normal }
@media screen and (max-width: 40rem) {
  .figures dd { font-size: 1.05rem }
  #plan li { grid-template-columns: 1fr; padding-inline: .3rem }
}
`);
