#include "reports/html.h"

#include <string.h>

#include "sim/core/text.h"

static const char style[] =
    ":root{color-scheme:light dark;--ink:#1c2128;--faint:#c8ced6;--blue:#0b5cad;--green:#1a7f37;"
    "--red:#c1272d}"
    "@media(prefers-color-scheme:dark){:root{--ink:#e2e6eb;--faint:#47505a;--blue:#6cb2ff;"
    "--green:#56d364;--red:#ff7b72}}"
    "body{font:15px/1.45 system-ui,sans-serif;color:var(--ink);max-width:76rem;margin:2rem auto;"
    "padding:0 1rem}"
    "h1,summary{overflow-wrap:anywhere}h1{font-size:1.5rem}h2{font-size:1.15rem;margin-top:2rem}"
    "pre,.scrolls{overflow-x:auto}summary{cursor:pointer;margin:.5rem 0}"
    "table{border-collapse:collapse;font-variant-numeric:tabular-nums}"
    "th,td{padding:.2rem .6rem;border-bottom:1px solid var(--faint);text-align:right;"
    "white-space:nowrap}.left{text-align:left}.bad{color:var(--red)}"
    "svg{font-size:12px;fill:currentColor}svg line,svg polyline{stroke:currentColor;fill:none}"
    ".faint{color:var(--faint)}.blue{color:var(--blue)}.green{color:var(--green)}";

void html_begin(struct buffer *out, const char *title)
{
    buffer_print(out, "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n"
                      "<meta name=\"viewport\" content=\"width=device-width,initial-scale=1\">\n");
    html_element(out, "title", title);
    buffer_printf(out, "<style>%s</style>\n</head>\n<body>\n", style);
    html_element(out, "h1", title);
}

void html_end(struct buffer *out)
{
    buffer_print(out, "</body>\n</html>\n");
}

void html_text(struct buffer *out, const char *text)
{
    struct buffer safe = {0};
    while (*text) {
        size_t length = strcspn(text, "\n");
        text_print_safe(&safe, (struct span){(const uint8_t *)text, length});
        text += length;
        if (*text)
            buffer_u8(&safe, (uint8_t)*text++);
    }
    for (const char *at = buffer_text(&safe); *at; at++) {
        if (strchr("<>&\"'", *at))
            buffer_printf(out, "&#%d;", *at);
        else
            buffer_u8(out, (uint8_t)*at);
    }
    buffer_free(&safe);
}

void html_element(struct buffer *out, const char *tag, const char *text)
{
    buffer_printf(out, "<%s>", tag);
    html_text(out, text);
    buffer_printf(out, "</%s>\n", tag);
}
