#!/bin/bash
exec tests/matrix/matrix claims
