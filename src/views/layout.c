#include "views/layout.h"

#include <math.h>
#include <string.h>

static const double least_share = 0.2;

/* Where column @column starts, or the last one ends. */
static double edge(const UovoTiling *tiling, size_t column)
{
  if (column == 0)
    return 0;
  return column >= tiling->n_columns ? 1 : tiling->dividers[column - 1];
}

bool uovo_tiling_is_upright(const UovoTiling *tiling, size_t divider)
{
  return divider + 1 < tiling->n_columns;
}

static double nearest_allowed(const UovoTiling *tiling, size_t divider, double position)
{
  bool upright = uovo_tiling_is_upright(tiling, divider);
  double low = upright ? edge(tiling, divider) : 0;
  double high = upright ? edge(tiling, divider + 2) : 1;
  return fmin(fmax(position, low + least_share), high - least_share);
}

static bool leaves_room(const UovoTiling *tiling)
{
  for (size_t i = 0; i + 1 < tiling->n_panes; i++)
    if (!(fabs(nearest_allowed(tiling, i, tiling->dividers[i]) - tiling->dividers[i]) < 0.01))
      return false;
  return true;
}

static void divide_evenly(UovoTiling *tiling)
{
  for (size_t i = 0; i + 1 < tiling->n_panes; i++)
    tiling->dividers[i] =
        uovo_tiling_is_upright(tiling, i) ? (double)(i + 1) / (double)tiling->n_columns : 0.5;
}

UovoTiling uovo_tiling_read(const UovoDocument *document)
{
  size_t count = MIN(uovo_document_count(document, UOVO_GROUP_PANE), UOVO_MAX_PANES);
  UovoTiling tiling = {.n_panes = count, .maximised = -1};
  tiling.n_columns = count <= 2 ? count : (count + 1) / 2;
  /* With a pane to spare, the first has a column to itself. */
  for (size_t i = 0; i < tiling.n_columns; i++)
    tiling.rows[i] = count <= 2 || (i == 0 && count % 2 == 1) ? 1 : 2;
  if (count < 2)
    return tiling;

  for (size_t i = count; i-- > 0;)
    if (uovo_group_get_bool(uovo_document_group(document, UOVO_GROUP_PANE, i), UOVO_KEY_MAXIMISED,
                            false))
      tiling.maximised = (int)i;
  if (!uovo_group_get_doubles(uovo_document_header(document), "layout", tiling.dividers,
                              count - 1) ||
      !leaves_room(&tiling))
    divide_evenly(&tiling);
  return tiling;
}

void uovo_tiling_write(const UovoTiling *tiling, UovoDocument *document)
{
  double rounded[UOVO_MAX_PANES - 1];
  for (size_t i = 0; i + 1 < tiling->n_panes; i++)
    rounded[i] = round(tiling->dividers[i] * 1000) / 1000;
  if (tiling->n_panes > 1)
    uovo_group_set_doubles(uovo_document_header(document), "layout", rounded, tiling->n_panes - 1);
}

static void place(const UovoTiling *tiling, UovoTile tiles[UOVO_MAX_PANES])
{
  memset(tiles, 0, UOVO_MAX_PANES * sizeof *tiles);
  if (tiling->maximised >= 0) {
    tiles[tiling->maximised] = (UovoTile){.width = 1, .height = 1};
    return;
  }
  size_t level = tiling->n_columns - 1;
  for (size_t column = 0; column < tiling->n_columns; column++) {
    double x = edge(tiling, column);
    double width = edge(tiling, column + 1) - x;
    double cut = tiling->rows[column] > 1 ? tiling->dividers[level++] : 1;
    *tiles++ = (UovoTile){.x = x, .width = width, .height = cut};
    if (tiling->rows[column] > 1)
      *tiles++ = (UovoTile){.x = x, .y = cut, .width = width, .height = 1 - cut};
  }
}

size_t uovo_view_layout(const UovoDocument *document, UovoTile tiles[UOVO_MAX_PANES])
{
  UovoTiling tiling = uovo_tiling_read(document);
  place(&tiling, tiles);
  return tiling.n_panes;
}

int uovo_tiling_find_divider(const UovoTiling *tiling, const double point[2], const double reach[2])
{
  size_t level = tiling->n_columns - 1;
  for (size_t column = 0; tiling->maximised < 0 && column < tiling->n_columns; column++) {
    double end = edge(tiling, column + 1);
    if (column + 1 < tiling->n_columns && fabs(point[0] - end) <= reach[0])
      return (int)column;
    if (tiling->rows[column] < 2)
      continue;
    if (point[0] >= edge(tiling, column) && point[0] <= end &&
        fabs(point[1] - tiling->dividers[level]) <= reach[1])
      return (int)level;
    level++;
  }
  return -1;
}

void uovo_tiling_move(UovoTiling *tiling, size_t divider, double position)
{
  tiling->dividers[divider] = nearest_allowed(tiling, divider, position);
}
