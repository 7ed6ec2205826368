/* Where a document's panes stand, on the screen and in an export of them all.
 *
 * Panes fill columns from the left, each from the top. The header's `layout` key may have a
 * fraction for each divider: first those between the columns, then those inside them. */
#pragma once

#include "plot/export.h"
#include "problem/document.h"

#define UOVO_KEY_MAXIMISED "maximised"

enum {
  UOVO_MAX_PANES = 6,
};

/* Sets the place of each pane, and returns their number. One that is hidden behind a maximised
 * pane has no width. */
size_t uovo_view_layout(const UovoDocument *document, UovoTile tiles[UOVO_MAX_PANES]);

typedef struct {
  size_t n_panes; /* the document's first UOVO_MAX_PANES */
  int maximised;  /* or -1 */
  size_t n_columns;
  size_t rows[UOVO_MAX_PANES];
  double dividers[UOVO_MAX_PANES - 1];
} UovoTiling;

UovoTiling uovo_tiling_read(const UovoDocument *document);
void uovo_tiling_write(const UovoTiling *tiling, UovoDocument *document);

/* The divider within @reach of a point, all in fractions of the whole; or -1. */
int uovo_tiling_find_divider(const UovoTiling *tiling, const double point[2],
                             const double reach[2]);
bool uovo_tiling_is_upright(const UovoTiling *tiling, size_t divider);

/* Moves a divider as near to @position as leaves room for its neighbours. */
void uovo_tiling_move(UovoTiling *tiling, size_t divider, double position);
