#!/bin/bash
exec tests/matrix/matrix faults
