/* Colour never carries a meaning alone: a sign or a word stands beside it. */
#include "report/write/style.h"

static const char *const colours[] = {
    ":root{color-scheme:light dark;--page:#f5f6f8;--card:#fff;--text:#1c2128;--quiet:#59636e;--rule:#d8dde3;",
    "--link:#0b5cad;--good:#0a6b4f;--good-fill:#e0f3ec;--bad:#b3300c;--bad-fill:#fdebe4;--fill:#eef1f4}",
    "@media screen and (prefers-color-scheme:dark){:root{--page:#111418;--card:#1a1f25;--text:#e3e7ec;",
    "--quiet:#9ba6b2;--rule:#353d47;--link:#7db8f5;--good:#63d3ab;--good-fill:#15322a;--bad:#ff9b78;",
    "--bad-fill:#3d2018;--fill:#252c34}}",
    NULL,
};

static const char *const text[] = {
    "*{box-sizing:border-box}",
    "body{margin:0 auto;padding:1.5rem 1.5rem 3rem;max-width:76rem;background:var(--page);color:var(--text);",
    "font:15px/1.5 system-ui,-apple-system,'Segoe UI',Roboto,'Liberation Sans',sans-serif;",
    "overflow-wrap:break-word;-webkit-text-size-adjust:100%}",
    "h1{font-size:1.9rem;line-height:1.2;margin:.5rem 0}",
    "h2{font-size:1.4rem;margin:2.5rem 0 .75rem}",
    "h3{font-size:1.1rem;margin:1.25rem 0 .5rem}",
    "h4{font-size:.78rem;letter-spacing:.05em;text-transform:uppercase;color:var(--quiet);margin:1.5rem 0 "
    ".4rem}",
    "p{margin:.5rem 0;max-width:52rem}",
    "a{color:var(--link);text-decoration:none}a:hover{text-decoration:underline}",
    "nav{display:flex;flex-wrap:wrap;gap:.3rem 1.5rem;margin:1rem 0}",
    "code,pre{font:.88em/1.45 ui-monospace,Menlo,Consolas,'DejaVu Sans Mono',monospace}",
    "pre{background:var(--fill);padding:.7rem .9rem;border-radius:6px;overflow-x:auto;margin:.5rem 0}",
    ".quiet,footer{color:var(--quiet)}footer{margin-top:3rem;font-size:.85rem}",
    "math{font-family:'Latin Modern Math','STIX Two Math','Cambria Math',math;font-size:1.15em;margin:.25em "
    "0}",
    "mi.word{padding:0 .08em}mtd{text-align:left;text-align:-webkit-left;padding:.2em .5em .2em 0}",
    ".formula{overflow:auto hidden;padding:.15em 0}",
    NULL,
};

static const char *const blocks[] = {
    ".card{background:var(--card);border:1px solid var(--rule);border-radius:10px;padding:1rem 1.25rem;",
    "margin:.6rem 0}",
    ".card>:is(h2,h3):first-child{margin-top:0}",
    "details.card{padding-block:.6rem}details.card[open]{padding-bottom:1.25rem}",
    "summary{cursor:pointer}summary::marker{color:var(--quiet)}",
    "summary>h3{display:inline;margin:0 .6rem 0 .4rem;font-size:1rem}",
    ".card[open]>summary>h3{font-size:1.2rem}",
    ".run{border-top:1px solid var(--rule);padding:.6rem 0}.run[open]{padding-bottom:1.5rem}",
    ".run:last-child{padding-bottom:0}",
    ".badge{display:inline-block;padding:0 .55em;border-radius:1em;font-size:.8rem;font-weight:600;",
    "line-height:1.7;white-space:nowrap;background:var(--fill);color:var(--quiet);vertical-align:.1em}",
    ".badge.good{background:var(--good-fill);color:var(--good)}",
    ".badge.bad{background:var(--bad);color:var(--card)}",
    ".finding{border-left:4px solid var(--bad);background:var(--bad-fill);border-radius:0 6px 6px 0;",
    "padding:.2rem .9rem;margin:.6rem 0;max-width:54rem}",
    ".passed .finding{border-color:var(--quiet);background:var(--fill)}",
    ".checks{list-style:none;padding:0;margin:.6rem 0}.checks li{margin:.25rem 0}",
    "dl{display:grid;grid-template-columns:6.5rem minmax(0,1fr);gap:.25rem 1rem;align-items:baseline;",
    "margin:.75rem 0}dt{color:var(--quiet)}dd{margin:0}",
    ".gap{margin-right:.6em}.anchor{scroll-margin-top:4rem}.tally{font-size:1.15rem}.tally "
    ".badge{font-size:1rem}",
    ".named{display:flex;gap:.6rem;align-items:baseline}",
    ".summary{font-size:.93rem;table-layout:fixed}.summary th:first-child{width:44%}",
    ".scroll{overflow-x:auto;margin:.5rem 0}",
    "table{border-collapse:collapse}",
    "th,td{padding:.3rem .7rem;text-align:left;vertical-align:baseline;border-bottom:1px solid var(--rule)}",
    "th{font-weight:600;color:var(--quiet);font-size:.88rem}tbody tr:last-child>*{border-bottom:0}",
    "tr>:first-child{padding-left:0}",
    ".numbers{font-variant-numeric:tabular-nums;white-space:nowrap;font-size:.93rem}",
    ".numbers :is(th,td):not(.words){text-align:right}",
    ".wide{width:100%}.beside{table-layout:fixed}.beside tr>:first-child{width:7.5rem;font-weight:400;",
    "font-size:inherit}",
    ".plots{display:grid;grid-template-columns:repeat(auto-fill,minmax(min(20rem,100%),1fr));gap:1.25rem "
    "1.5rem;",
    "margin:1rem 0}",
    ".plots.large{grid-template-columns:repeat(auto-fill,minmax(min(27rem,100%),1fr))}",
    ".split{display:grid;grid-template-columns:repeat(auto-fit,minmax(min(27rem,100%),1fr));gap:.5rem 2rem;",
    "align-items:start;margin-bottom:.75rem}.card:not(.slide)>.split>figure{max-width:29rem}",
    "figure{margin:0;max-width:36rem}figcaption{font-size:.85rem;color:var(--quiet);margin-top:.3rem}",
    "figure>b{display:block;font-size:.93rem}figcaption a{margin-left:.3em;white-space:nowrap}",
    "figure svg{display:block;width:100%;height:auto;font-size:14px;fill:none;stroke:currentColor;",
    "stroke-linecap:round;stroke-linejoin:round}",
    "text{fill:currentColor;stroke:none}polygon{stroke:none;shape-rendering:crispEdges}",
    ".markers{position:absolute;width:0;height:0}",
    NULL,
};

/* Each .slide fills a projector's screen. */
static const char *const lecture[] = {
    ".slide{font-size:1.1rem;padding:1.25rem 1.75rem}.slide>h3{font-size:1.5rem}.slide p{max-width:none}",
    ".theorem{font-size:1.3rem;line-height:1.4}",
    ".classes{display:grid;grid-template-columns:repeat(2,minmax(0,1fr));gap:.8rem;margin:.8rem 0}",
    ".classes>div{border:1px solid var(--rule);border-radius:8px;padding:.6rem 1rem;font-size:.95rem}",
    ".classes>.converges{border:3px solid var(--good)}",
    ".classes h4{margin:0;font-size:1.1rem;color:inherit;text-transform:none;letter-spacing:0;display:flex;",
    "flex-wrap:wrap;justify-content:space-between;align-items:baseline}",
    ".classes p,.classes .scroll{margin:.1rem 0}.classes :is(th,td){padding:.1rem .5rem}",
    ".slide .badge{font-size:.95rem}.slide figcaption{font-size:.95rem}",
    NULL,
};

static const char *const other_media[] = {
    "@media screen and (max-width:44rem){body{padding:.75rem "
    ".5rem}.card,.slide{padding:.75rem;font-size:1em}",
    "h1{font-size:1.5rem}dl,.classes{grid-template-columns:minmax(0,1fr)}dl{gap:0}dt{margin-top:.5rem}",
    ".theorem{font-size:1.1rem}",
    ".wide,.wide :is(tbody,tr,th,td){display:block}.wide thead{display:none}",
    ".wide tr{border-bottom:1px solid var(--rule);padding:.4rem 0}.wide tr:last-child{border:0}",
    ".wide :is(th,td){border:0;padding:0}.wide td:empty{display:none}",
    ".wide td[data-is]::before{content:attr(data-is) ': ';color:var(--quiet)}.beside th{color:inherit}",
    ".beside tr>th:first-child{font-weight:600}}",
    "@media print{html{font-size:12px}body{background:none;font-size:1rem;padding:0;max-width:none}",
    "nav,figcaption a{display:none}a{color:inherit}summary{list-style:none}",
    ".card{border-width:1px 0 0;border-radius:0;padding-inline:0}",
    "figure,tr,.finding,.numbers,.slide,.classes>div{break-inside:avoid}h2,h3,h4,summary{break-after:avoid}",
    "#lax-equivalence{break-before:page}.scroll,.formula,pre{overflow:visible}pre{white-space:pre-wrap}",
    ".plots{grid-template-columns:repeat(3,1fr)}.plots.large,.split{grid-template-columns:repeat(2,minmax(0,"
    "1fr))}",
    ".badge{border:1px solid}.badge.bad{background:none;color:var(--bad);border-width:2px}}",
    NULL,
};

void style_sheet(struct buffer *out)
{
    static const char *const *const parts[] = {colours, text, blocks, lecture, other_media};
    for (size_t i = 0; i < COUNT(parts); i++)
        for (const char *const *line = parts[i]; *line; line++)
            buffer_printf(out, "%s\n", *line);
}
