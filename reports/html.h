/* What HTML reports are made of. A page stands alone: no script, and nothing to fetch. */
#ifndef REPORTS_HTML_H
#define REPORTS_HTML_H

#include "sim/core/buffer.h"

void html_begin(struct buffer *out, const char *title);
void html_end(struct buffer *out);
/* Any bytes, as text. Line ends stay. */
void html_text(struct buffer *out, const char *text);
/* <TAG>text</TAG> */
void html_element(struct buffer *out, const char *tag, const char *text);

#endif
