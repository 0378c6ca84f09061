#!/bin/bash
# One fault for each kind that could make a run long: many inconclusive scenarios, a late proof, a
# seeming limit on sessions, rules that stay, and lost datagrams.
# `make times` tries them all.
MATRIX_QUICK=1 exec tests/matrix/matrix times status-has-no-resources st-ends-rules-with-are \
    one-state-for-all-sessions no-deletion-when-full pcp-peer-unanswered
