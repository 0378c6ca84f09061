#!/bin/bash
# "make variants" runs each on all boxes.
MATRIX_BOXES=${MATRIX_BOXES:-one} exec tests/matrix/matrix variants
