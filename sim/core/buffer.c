#include "sim/core/buffer.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static void resize(struct buffer *buffer, size_t size)
{
    if (!buffer->data || size >= buffer->capacity) {
        buffer->capacity = MAX_OF(size + 64, 2 * buffer->capacity);
        buffer->data = memory_resize(buffer->data, buffer->capacity);
    }
    buffer->size = size;
    buffer->data[size] = 0;
}

uint8_t *buffer_extend(struct buffer *buffer, size_t size)
{
    size_t offset = buffer->size;
    resize(buffer, offset + size);
    return memset(buffer->data + offset, 0, size);
}

void buffer_append(struct buffer *buffer, const void *bytes, size_t size)
{
    if (size)
        memcpy(buffer_extend(buffer, size), bytes, size);
}

void buffer_u8(struct buffer *buffer, uint8_t value)
{
    *buffer_extend(buffer, 1) = value;
}

void buffer_u16(struct buffer *buffer, uint16_t value)
{
    store_u16(buffer_extend(buffer, 2), value);
}

void buffer_u32(struct buffer *buffer, uint32_t value)
{
    store_u32(buffer_extend(buffer, 4), value);
}

void buffer_print(struct buffer *buffer, const char *text)
{
    buffer_append(buffer, text, strlen(text));
}

void buffer_vprintf(struct buffer *buffer, const char *format, va_list arguments)
{
    va_list measured;
    va_copy(measured, arguments);
    int length = vsnprintf(NULL, 0, format, measured);
    va_end(measured);
    if (length > 0)
        vsnprintf((char *)buffer_extend(buffer, (size_t)length), (size_t)length + 1, format,
                  arguments);
}

void buffer_printf(struct buffer *buffer, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    buffer_vprintf(buffer, format, arguments);
    va_end(arguments);
}

void buffer_separate(struct buffer *buffer, const char *separator)
{
    if (buffer->size)
        buffer_print(buffer, separator);
}

void buffer_splice(struct buffer *buffer, size_t offset, size_t size, size_t new_size)
{
    size_t tail = buffer->size - offset - size;
    resize(buffer, MAX_OF(buffer->size, offset + new_size + tail));
    memmove(buffer->data + offset + new_size, buffer->data + offset + size, tail);
    resize(buffer, offset + new_size + tail);
}

void buffer_clear(struct buffer *buffer)
{
    if (buffer->data)
        resize(buffer, 0);
}

void buffer_free(struct buffer *buffer)
{
    free(buffer->data);
    *buffer = (struct buffer){0};
}

const char *buffer_text(const struct buffer *buffer)
{
    return buffer->data ? (const char *)buffer->data : "";
}

struct span buffer_span(const struct buffer *buffer)
{
    return (struct span){(const uint8_t *)buffer_text(buffer), buffer->size};
}

struct span span_of_text(const char *text)
{
    return (struct span){(const uint8_t *)text, strlen(text)};
}

char *buffer_take(struct buffer *buffer)
{
    char *text = buffer->data ? (char *)buffer->data : memory_copy_text("");
    *buffer = (struct buffer){0};
    return text;
}
