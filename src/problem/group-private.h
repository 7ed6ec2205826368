/* What the document's reader and writer need of a group. */
#pragma once

#include "problem/group.h"

/* @comments are the lines that stood above the heading or the key, each with its line end. */
void uovo_group_set_origin(UovoGroup *group, UovoPlace place, const char *comments);

/* Adds a key as it was read: @line is written again for as long as the value stays the same. */
void uovo_group_add_read(UovoGroup *group, const char *key, const char *value, UovoPlace place,
                         const char *comments, const char *line);

/* The first ] in @text that only blanks or a comment follow, or NULL. */
char *uovo_heading_find_end(char *text);

void uovo_group_write(const UovoGroup *group, GString *text);
