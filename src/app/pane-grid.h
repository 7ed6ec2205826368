/* The document's panes in their places, with gaps between them that can be dragged. */
#pragma once

#include "app/pane.h"

#define UOVO_TYPE_PANE_GRID (uovo_pane_grid_get_type())
G_DECLARE_FINAL_TYPE(UovoPaneGrid, uovo_pane_grid, UOVO, PANE_GRID, GtkWidget)

void uovo_pane_grid_bind(UovoPaneGrid *self, UovoWorkspace *workspace);
void uovo_pane_grid_set_presenting(UovoPaneGrid *self, bool presenting);

/* NULL past the last. */
UovoPane *uovo_pane_grid_get_pane(UovoPaneGrid *self, size_t index);
