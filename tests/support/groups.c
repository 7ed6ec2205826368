#include "groups.h"

UovoGroup *fixture_group(const char *kind, const char *keys)
{
  UovoGroup *group = uovo_group_new(kind, "");
  g_auto(GStrv) entries = g_strsplit(keys ? keys : "", "|", -1);
  for (size_t i = 0; entries[i]; i++) {
    g_auto(GStrv) sides = g_strsplit(entries[i], "=", 2);
    g_assert_cmpuint(g_strv_length(sides), ==, 2);
    uovo_group_set(group, g_strstrip(sides[0]), g_strstrip(sides[1]));
  }
  return group;
}
