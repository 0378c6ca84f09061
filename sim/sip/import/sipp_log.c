#include "sim/sip/import/sipp_log.h"

#include <string.h>

#include "sim/core/text.h"

enum { MOST_WARNINGS = 50 };

PRINTF_LIKE(4, 0)
static void print_located(struct buffer *out, const char *path, unsigned line, const char *format,
                          va_list arguments)
{
    struct buffer text = {0};
    buffer_printf(&text, "%s:%u: ", path, line);
    buffer_vprintf(&text, format, arguments);
    text_print_safe(out, buffer_span(&text));
    buffer_free(&text);
}

void sipp_warn(struct sipp_log *log, unsigned line, const char *format, ...)
{
    if (log->count > MOST_WARNINGS)
        return;
    struct buffer text = {0};
    va_list arguments;
    va_start(arguments, format);
    print_located(&text, log->path, line, format, arguments);
    va_end(arguments);
    buffer_u8(&text, '\n');
    if (!strstr(buffer_text(log->warnings), buffer_text(&text))) {
        if (log->count++ < MOST_WARNINGS) {
            buffer_print(log->warnings, buffer_text(&text));
        } else {
            text_print_safe(log->warnings, span_of_text(log->path));
            buffer_printf(log->warnings, ":%u: further warnings are not shown\n", line);
        }
    }
    buffer_free(&text);
}

bool sipp_fail(struct sipp_log *log, unsigned line, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    print_located(log->error, log->path, line, format, arguments);
    va_end(arguments);
    return false;
}
