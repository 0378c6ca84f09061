#!/bin/bash
exec tests/matrix/matrix variants
