#include "sim/capture/input.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>
#include <zlib.h>

/* Small, because zlib withholds all of a read in which it meets damage. */
enum { READ_SIZE = 16384 };

struct input {
    gzFile file; /* zlib passes through what is not gzip */
    struct buffer ahead;
    size_t taken; /* of `ahead` */
    bool ended;
    char *failure;
};

struct input *input_open(const char *path, struct buffer *error)
{
    int descriptor = strcmp(path, "-") == 0 ? dup(STDIN_FILENO) : open(path, O_RDONLY | O_CLOEXEC);
    gzFile file = descriptor < 0 ? NULL : gzdopen(descriptor, "rb");
    if (!file) {
        buffer_print(error, strerror(errno));
        if (descriptor >= 0)
            close(descriptor);
        return NULL;
    }
    struct input *input = memory_new(sizeof(*input));
    input->file = file;
    return input;
}

void input_close(struct input *input)
{
    if (!input)
        return;
    gzclose(input->file);
    buffer_free(&input->ahead);
    free(input->failure);
    free(input);
}

static void note_end(struct input *input)
{
    int system_error = errno;
    int status = Z_OK;
    gzerror(input->file, &status);
    input->ended = true;
    if (status == Z_ERRNO)
        input->failure = memory_copy_text(strerror(system_error));
    else if (status != Z_OK)
        input->failure = memory_copy_text("the gzip data is damaged or cut off");
}

static void read_more(struct input *input)
{
    if (input->taken)
        buffer_splice(&input->ahead, 0, input->taken, 0);
    input->taken = 0;
    uint8_t bytes[READ_SIZE];
    int size = gzread(input->file, bytes, sizeof(bytes));
    if (size < READ_SIZE)
        note_end(input);
    if (size > 0)
        buffer_append(&input->ahead, bytes, (size_t)size);
}

struct span input_peek(struct input *input, size_t size)
{
    while (!input->ended && input->ahead.size - input->taken < size)
        read_more(input);
    struct span ahead = buffer_span(&input->ahead);
    return (struct span){ahead.data + input->taken, MIN_OF(size, ahead.size - input->taken)};
}

struct span input_take(struct input *input, size_t size)
{
    struct span bytes = input_peek(input, size);
    input->taken += bytes.size;
    return bytes;
}

const char *input_failure(const struct input *input)
{
    return input->failure;
}

bool input_read_all(struct input *input, size_t limit, struct buffer *out, struct buffer *error)
{
    size_t room = limit;
    for (struct span bytes; (bytes = input_take(input, READ_SIZE)).size; room -= bytes.size) {
        if (bytes.size > room) {
            buffer_printf(error, "longer than %zu octets", limit);
            return false;
        }
        buffer_append(out, bytes.data, bytes.size);
    }
    if (input->failure)
        buffer_print(error, input->failure);
    return !input->failure;
}
