/* Graphs that swing faster than the pixels can show. As a line, one would be a solid block that
 * hides every run under it, so it is drawn as the band between its envelopes. */
#pragma once

#include "plot/path.h"

/* If @path is such a graph, replaces it by its two envelopes, adds the polygon between them to
 * @band, and returns true. The envelopes pass through every peak. @top_only suits a log axis, where
 * the depth of a dip towards 0 is chance. */
bool uovo_path_split_band(UovoPath *path, UovoPath *band, bool top_only);
