/* Groups written on one line. */
#pragma once

#include "problem/group.h"

/* @keys is "method = gauss(3) | h = 0.1", or NULL for none. */
UovoGroup *fixture_group(const char *kind, const char *keys);
