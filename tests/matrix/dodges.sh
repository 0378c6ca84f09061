#!/bin/bash
# "make dodges" tries every box.
MATRIX_SAMPLE=37 exec tests/matrix/dodges
