/* The <afwc> elements of box files and profiles. See docs/afwc.md. */
#ifndef CONFORMANCE_FILES_AFWC_ELEMENTS_H
#define CONFORMANCE_FILES_AFWC_ELEMENTS_H

#include "conformance/files/xml.h"
#include "sim/middlebox/box.h"

void afwc_read_policy(struct xml_file *file, xmlNode *node, struct box_definition *box);

/* Makes them the table of the process. */
void afwc_read_numbers(struct xml_file *file, xmlNode *node);

#endif
