export const pageStyle = `
:root { color-scheme: light dark; --text: #1f2328; --faint: #59636e; --page: #fff; --panel: #f6f8fa; --edge: #d1d9e0;
  --current: #fff1b8; --violated: #cf222e; --verified: #1a7f37; --inconclusive: #9a6700; --link: #0969da; }
@media (prefers-color-scheme: dark) {
  :root { --text: #e6edf3; --faint: #9198a1; --page: #0d1117; --panel: #151b23; --edge: #3d444d;
    --current: #4a3d0c; --violated: #ff7b72; --verified: #3fb950; --inconclusive: #d29922; --link: #4493f8; }
}
* { box-sizing: border-box; }
body { margin: 0 auto; padding: 1rem 1.5rem 4rem; max-width: 110rem; color: var(--text); background: var(--page);
  font: 15px/1.5 system-ui, sans-serif; }
h1 { font-size: 1.5rem; margin: 0 0 .5rem; }
h1 small { font-size: .9rem; font-weight: normal; margin-left: .5rem; }
p, ul, details { margin: .5rem 0; }
summary, label { cursor: pointer; }
.mark { padding: 0 .5rem; font-size: .8rem; vertical-align: middle; white-space: nowrap; border: 1px solid; border-radius: 1rem; }
h2 { font-size: 1.2rem; margin: 0 0 .25rem; }
h3 { font-size: .8rem; margin: 0; padding: .4rem .75rem; color: var(--faint); background: var(--panel);
  border-bottom: 1px solid var(--edge); }
h2, h3, p, li, dt, dd { overflow-wrap: anywhere; }
a { color: var(--link); }
section { margin-top: 1rem; padding-top: .75rem; border-top: 1px solid var(--edge); }
code, pre, dl, .steps, .source { font: 13px/1.6 ui-monospace, SFMono-Regular, Menlo, Consolas, monospace; }
pre { padding: .75rem; overflow: auto; max-height: 24rem; background: var(--panel); border-radius: 6px; }
table { border-collapse: collapse; }
th, td { padding: .2rem .75rem; text-align: left; }
.overview { overflow-x: auto; }
nav.overview { max-height: 5.6rem; font-size: .9rem; }
nav td { padding-block: .1rem; }
.overview td { vertical-align: top; }
.overview tr { border-bottom: 1px solid var(--edge); }
.violated { color: var(--violated); }
.verified { color: var(--verified); }
.inconclusive { color: var(--inconclusive); }
.faint { color: var(--faint); }
.run { outline: none; }
.controls { display: flex; flex-wrap: wrap; gap: .5rem; align-items: center; margin: .75rem 0; }
button { padding: .25rem .75rem; font: inherit; color: inherit; background: var(--panel); cursor: pointer;
  border: 1px solid var(--edge); border-radius: 6px; }
.panes { display: grid; grid-template-columns: repeat(12, minmax(0, 1fr)); gap: .75rem; }
.pane { grid-column: span 4; border: 1px solid var(--edge); border-radius: 6px; overflow: hidden; }
.pane:nth-child(1) { grid-column: span 7; }
.pane:nth-child(2) { grid-column: span 5; }
@media (max-width: 60rem) { .pane:nth-child(n) { grid-column: span 12; } }
.steps, .source { height: 24rem; overflow: auto; }
.steps table { width: 100%; }
.steps th { position: sticky; top: 0; background: var(--page); box-shadow: 0 1px var(--edge); }
.steps td + td, .steps th + th { border-left: 1px solid var(--edge); }
.steps [data-taken] { cursor: pointer; }
.steps [data-taken]:hover { background: var(--panel); }
.brief .minor { display: none; }
.steps td { vertical-align: top; overflow-wrap: anywhere; }
.steps td:first-child, .brief .steps td:nth-child(2):not([colspan]) { white-space: nowrap; }
.position { margin-left: auto; }
.steps .loop td { font-weight: bold; }
.steps .loop td:first-child, .steps .repeats td:first-child { box-shadow: inset 3px 0 var(--link); }
.steps tr[aria-current][data-taken], .source .current, .changed { background: var(--current); }
.source ol { margin: 0; padding: .25rem 0 .25rem 4rem; min-width: max-content; }
.source li { white-space: pre; min-height: 1.6em; padding: 0 .5rem; }
.source li::marker { color: var(--faint); content: counter(list-item) " "; }
.source p { margin: .75rem; color: var(--faint); }
dl { margin: 0; height: 9rem; overflow: auto; }
dl:empty::before { content: "none so far"; display: block; padding: .1rem .75rem; color: var(--faint); }
dl div { display: flex; gap: 1rem; justify-content: space-between; padding: .1rem .75rem; }
dd { margin: 0; text-align: right; }
`;
