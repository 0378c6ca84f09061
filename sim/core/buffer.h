/* Growable bytes, also used to build text. All zeroes is an empty buffer. */
#ifndef SIM_CORE_BUFFER_H
#define SIM_CORE_BUFFER_H

#include <stdarg.h>
#include <stdint.h>

#include "sim/core/memory.h"

/* Borrowed bytes. */
struct span {
    const uint8_t *data;
    size_t size;
};

struct buffer {
    uint8_t *data; /* always followed by a NUL */
    size_t size, capacity;
};

/* Adds `size` zero bytes and returns them. */
uint8_t *buffer_extend(struct buffer *buffer, size_t size);
void buffer_append(struct buffer *buffer, const void *bytes, size_t size);
void buffer_u8(struct buffer *buffer, uint8_t value);
void buffer_u16(struct buffer *buffer, uint16_t value);
void buffer_u32(struct buffer *buffer, uint32_t value);

void buffer_print(struct buffer *buffer, const char *text);
void buffer_printf(struct buffer *buffer, const char *format, ...) PRINTF_LIKE(2, 3);
void buffer_vprintf(struct buffer *buffer, const char *format, va_list arguments) PRINTF_LIKE(2, 0);

/* Prints `separator` unless the buffer is empty. */
void buffer_separate(struct buffer *buffer, const char *separator);

/* Replaces `size` bytes at `offset` by `new_size` bytes of unspecified value. */
void buffer_splice(struct buffer *buffer, size_t offset, size_t size, size_t new_size);
void buffer_clear(struct buffer *buffer);
void buffer_free(struct buffer *buffer);

const char *buffer_text(const struct buffer *buffer);
struct span buffer_span(const struct buffer *buffer);
struct span span_of_text(const char *text);

/* Hands the text to the caller, who frees it, and leaves the buffer empty. */
char *buffer_take(struct buffer *buffer);

static inline uint16_t load_u16(const uint8_t *bytes)
{
    return (uint16_t)(bytes[0] << 8 | bytes[1]);
}

static inline uint32_t load_u32(const uint8_t *bytes)
{
    return (uint32_t)load_u16(bytes) << 16 | load_u16(bytes + 2);
}

static inline void store_u16(uint8_t *bytes, uint16_t value)
{
    bytes[0] = (uint8_t)(value >> 8);
    bytes[1] = (uint8_t)value;
}

static inline void store_u32(uint8_t *bytes, uint32_t value)
{
    store_u16(bytes, (uint16_t)(value >> 16));
    store_u16(bytes + 2, (uint16_t)value);
}

static inline struct span span_from(struct span bytes, size_t offset)
{
    return (struct span){bytes.data + offset, bytes.size - offset};
}

#endif
