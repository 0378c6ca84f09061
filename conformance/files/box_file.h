/* Box files: the definition of a reference middlebox. See docs/boxes.md. */
#ifndef CONFORMANCE_FILES_BOX_FILE_H
#define CONFORMANCE_FILES_BOX_FILE_H

#include "sim/middlebox/box.h"

enum { BUILT_IN_BOX_COUNT = 5 };
extern const char *const built_in_boxes[BUILT_IN_BOX_COUNT];

/* Takes the name of a shipped box or a path. Free `box` whatever the result. */
bool box_load(struct box_definition *box, const char *name_or_path, struct buffer *error);
bool box_load_file(struct box_definition *box, const char *path, struct buffer *error);

#endif
