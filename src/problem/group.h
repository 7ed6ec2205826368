/* One `[kind name]` group of a document: ordered keys with text values, and their comments. */
#pragma once

#include "expr/diagnostic.h"
#include "expr/number.h"

#include <stdbool.h>

typedef struct UovoGroup UovoGroup;

UovoGroup *uovo_group_new(const char *kind, const char *name);
UovoGroup *uovo_group_copy(const UovoGroup *group);
UovoGroup *uovo_group_copy_as(const UovoGroup *group, const char *kind, const char *name);
void uovo_group_free(UovoGroup *group);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(UovoGroup, uovo_group_free)

const char *uovo_group_kind(const UovoGroup *group);
const char *uovo_group_name(const UovoGroup *group); /* "" when it has none */
void uovo_group_rename(UovoGroup *group, const char *name);

size_t uovo_group_n_keys(const UovoGroup *group);
const char *uovo_group_key(const UovoGroup *group, size_t index);

/* Keys match in any case. The getters take a NULL group as an empty one, and give NULL or
 * @fallback for a key that is missing or does not read as that type. */
const char *uovo_group_get(const UovoGroup *group, const char *key);
bool uovo_group_get_bool(const UovoGroup *group, const char *key, bool fallback);
double uovo_group_get_double(const UovoGroup *group, const char *key, double fallback);

/* Reads exactly @count numbers, separated by commas. Leaves @values alone when it fails. */
bool uovo_group_get_doubles(const UovoGroup *group, const char *key, double *values, size_t count);

/* A NULL @value removes the key. */
void uovo_group_set(UovoGroup *group, const char *key, const char *value);
void uovo_group_set_double(UovoGroup *group, const char *key, double value);
void uovo_group_set_doubles(UovoGroup *group, const char *key, const double *values, size_t count);

/* Whether the two have the same keys and values, whatever their names and comments. */
bool uovo_group_equal(const UovoGroup *a, const UovoGroup *b);

/* Where the key's value stood in the file; the heading's place for a NULL or missing key. */
UovoPlace uovo_group_place(const UovoGroup *group, const char *key);
